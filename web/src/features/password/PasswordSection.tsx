import { Checkbox } from "@mantine/core";
import { Form } from "@/components/Form";
import { NewPasswordFields } from "@/components/NewPasswordFields";
import { PasswordField } from "@/components/PasswordField";
import { Section } from "@/components/Section";
import { useToast } from "@/components/Toasts";
import { UsernameHint } from "@/components/UsernameHint";
import { useChangePassword } from "./useChangePassword";

export function PasswordSection() {
  const changePassword = useChangePassword();
  const toast = useToast();
  return (
    <Section title="Password" lead="Changing it signs you out on every other device.">
      <Form
        submitLabel="Change password"
        onSubmit={async (values, form) => {
          await changePassword(values);
          form.reset();
          toast.done("Password changed.");
        }}
      >
        <UsernameHint />
        <PasswordField name="current_password" label="Current password" autoComplete="current-password" />
        <NewPasswordFields label="New password" />
        <Checkbox name="revoke_keys" label="Also delete my API keys" />
      </Form>
    </Section>
  );
}
