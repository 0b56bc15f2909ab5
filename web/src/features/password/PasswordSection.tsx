import { Checkbox, Text } from "@mantine/core";
import { Form } from "@/components/Form";
import { Section } from "@/components/Section";
import { useToast } from "@/components/Toasts";
import { useMe } from "@/session/context";
import { ChangePasswordFields } from "./ChangePasswordFields";
import { useChangePassword } from "./useChangePassword";

export function PasswordSection() {
  const { has_password, source } = useMe();
  const changePassword = useChangePassword();
  const toast = useToast();
  if (source === "directory") {
    return (
      <Section title="Password">
        <Text size="sm">
          You sign in with your password from the company’s directory. Change it there, as you would for your
          work computer.
        </Text>
      </Section>
    );
  }
  return (
    <Section
      title="Password"
      lead={
        has_password
          ? "Changing it signs you out on every other device, and disconnects your programs."
          : "You have none yet. One is a way in when a provider is down."
      }
    >
      <Form
        submitLabel={has_password ? "Change password" : "Set password"}
        onSubmit={async (values, form) => {
          await changePassword(values);
          form.reset();
          toast.done(has_password ? "Password changed." : "Password set.");
        }}
      >
        <ChangePasswordFields currentLabel="Current password" />
        <Checkbox
          name="revoke_keys"
          label="Also delete my API keys"
          description="Even without this, terminals and panels that you signed in with a code lose their keys."
        />
      </Form>
    </Section>
  );
}
