import { Checkbox, Text } from "@mantine/core";
import { $api, byId } from "@/api/client";
import type { User } from "@/api/types";
import { Dialog } from "@/components/Dialog";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { ManagedField } from "@/components/ManagedField";
import { TextField, verbatim } from "@/components/TextField";
import { Time } from "@/components/Time";
import { nameOf } from "@/format/person";
import { isSynced, useSourceName } from "@/session/sources";
import { AccessFields, readAccess } from "./AccessFields";
import { ExpiryField, readExpiry } from "./ExpiryField";

export function EditPersonDialog({ person, onClose }: { person: User; onClose: () => void }) {
  const update = $api.useMutation("put", "/api/users/{id}");

  const synced = isSynced(person);
  const sourceName = useSourceName();

  function readProfile(values: FormValues) {
    const email = values.text("email");
    // Sending an email confirms it, which must not happen as a side effect of another edit.
    const vouched = email !== person.email || values.checked("confirm_email");
    return {
      display_name: values.text("display_name"),
      email: vouched && !person.service ? email : undefined,
    };
  }

  async function save(values: FormValues) {
    await update.mutateAsync({
      ...byId(person.id),
      body: {
        ...(synced ? {} : readProfile(values)),
        ...readAccess(values),
        expires_at: readExpiry(values, person),
      },
    });
    onClose();
  }

  return (
    <Dialog title={`Edit ${nameOf(person)}`} onClose={onClose}>
      <Text size="sm" c="dimmed">
        {person.username}, added <Time at={person.created_at} />{" "}
        {person.source === "local" ? `by ${person.created_by}` : `from ${sourceName(person.source)}`}.
        {person.pauses_at && (
          <>
            {" "}
            {person.paused ? "Paused" : "Unless they sign in there again, they are paused"}{" "}
            <Time at={person.pauses_at} />.
          </>
        )}
      </Text>
      <Form submitLabel="Save" onCancel={onClose} onSubmit={save}>
        {synced ? (
          <>
            <ManagedField label="Name" value={person.display_name} />
            <ManagedField label="Email" value={person.email} />
          </>
        ) : (
          <ProfileFields person={person} />
        )}
        <AccessFields person={person} />
        <ExpiryField person={person} />
      </Form>
    </Dialog>
  );
}

function ProfileFields({ person }: { person: User }) {
  return (
    <>
      <TextField name="display_name" label="Name" defaultValue={person.display_name} data-autofocus />
      {!person.service && (
        <TextField name="email" label="Email" inputMode="email" defaultValue={person.email} {...verbatim} />
      )}
      {person.email && !person.email_confirmed && (
        <Checkbox
          name="confirm_email"
          label="This address is theirs"
          description="Nobody has vouched for it. Apps see it only once it is confirmed."
        />
      )}
    </>
  );
}
