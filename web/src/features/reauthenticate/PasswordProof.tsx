import { api } from "@/api/client";
import { Form } from "@/components/Form";
import { PasswordField } from "@/components/PasswordField";
import { UsernameHint } from "@/components/UsernameHint";

export function PasswordProof({ onProved, onCancel }: { onProved: () => void; onCancel: () => void }) {
  return (
    <Form
      submitLabel="Confirm"
      onCancel={onCancel}
      onSubmit={(values) =>
        api.POST("/api/auth/reauthenticate", { body: { password: values.exact("password") } }).then(onProved)
      }
    >
      <UsernameHint />
      <PasswordField name="password" label="Your password" autoComplete="current-password" autoFocus />
    </Form>
  );
}
