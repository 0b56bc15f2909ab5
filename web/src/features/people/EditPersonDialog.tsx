import { Checkbox, Text } from "@mantine/core";
import { $api, byId } from "@/api/client";
import type { User } from "@/api/types";
import { Dialog } from "@/components/Dialog";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { TextField, verbatim } from "@/components/TextField";
import { Time } from "@/components/Time";
import { nameOf } from "@/format/person";
import { AccessFields, readAccess } from "./AccessFields";

export function EditPersonDialog({ person, onClose }: { person: User; onClose: () => void }) {
  const update = $api.useMutation("put", "/api/users/{id}");

  async function save(values: FormValues) {
    const email = values.text("email");
    // Sending an email confirms it, which must not happen as a side effect of another edit.
    const vouched = email !== person.email || values.checked("confirm_email");
    await update.mutateAsync({
      ...byId(person.id),
      body: {
        display_name: values.text("display_name"),
        email: vouched && !person.service ? email : undefined,
        ...readAccess(values),
      },
    });
    onClose();
  }

  return (
    <Dialog title={`Edit ${nameOf(person)}`} onClose={onClose}>
      <Text size="sm" c="dimmed">
        {person.username}, added <Time at={person.created_at} /> by {person.created_by}.
      </Text>
      <Form submitLabel="Save" onCancel={onClose} onSubmit={save}>
        <TextField name="display_name" label="Name" defaultValue={person.display_name} data-autofocus />
        {!person.service && (
          <TextField name="email" label="Email" inputMode="email" defaultValue={person.email} {...verbatim} />
        )}
        {person.email && !person.email_confirmed && (
          <Checkbox
            name="confirm_email"
            label="This address is theirs"
            description="They set it themselves. Apps see it only once it is confirmed."
          />
        )}
        <AccessFields person={person} />
      </Form>
    </Dialog>
  );
}
