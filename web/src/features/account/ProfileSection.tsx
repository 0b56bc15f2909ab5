import { $api } from "@/api/client";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { ManagedField } from "@/components/ManagedField";
import { OutsideGroups } from "@/components/OutsideGroups";
import { Section } from "@/components/Section";
import { TextField, verbatim } from "@/components/TextField";
import { useToast } from "@/components/Toasts";
import { useMe, useOptions } from "@/session/context";
import { isSynced } from "@/session/sources";
import { ConfirmationLink } from "./ConfirmationLink";

export function ProfileSection() {
  const me = useMe();
  return (
    <Section title="Profile" lead="How colleagues and apps know you.">
      {isSynced(me) ? (
        <>
          <ManagedField label="Display name" value={me.display_name} />
          <ManagedField label="Email" value={me.email} />
        </>
      ) : (
        <ProfileForm />
      )}
      <OutsideGroups person={me} />
    </Section>
  );
}

function ProfileForm() {
  const me = useMe();
  const update = $api.useMutation("put", "/api/auth/me");
  const canMail = useOptions().email;
  const unconfirmed = me.email !== "" && !me.email_confirmed;
  const toast = useToast();

  async function save(values: FormValues) {
    const email = values.text("email");
    // Sending an email asks for the password, so an unchanged one is left out.
    await update.mutateAsync({
      body: { display_name: values.text("display_name"), email: email === me.email ? undefined : email },
    });
    toast.done("Profile saved.");
  }

  return (
    <Form submitLabel="Save profile" onSubmit={save}>
      <TextField
        name="display_name"
        label="Display name"
        autoComplete="name"
        defaultValue={me.display_name}
      />
      <TextField
        name="email"
        label="Email"
        inputMode="email"
        autoComplete="email"
        defaultValue={me.email}
        description={
          unconfirmed &&
          `Not confirmed yet. Apps will see it once ${canMail ? "you open the link that was mailed to it" : "an administrator confirms it"}.`
        }
        {...verbatim}
      />
      {unconfirmed && canMail && <ConfirmationLink email={me.email} />}
    </Form>
  );
}
