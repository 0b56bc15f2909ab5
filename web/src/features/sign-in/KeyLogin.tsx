import { api } from "@/api/client";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { PasswordField } from "@/components/PasswordField";
import { finishSignIn } from "@/session/transitions";
import { SideStep } from "./SideStep";

async function signIn(values: FormValues) {
  await api.POST("/api/auth/login/key", { body: { key: values.text("key"), transport: "cookie" } });
  await finishSignIn();
}

export function KeyLogin({ onBack }: { onBack: () => void }) {
  return (
    <SideStep
      title="Use an API key"
      lead="The session can do only what the key can, and ends with it."
      onBack={onBack}
    >
      <Form submitLabel="Sign in" prominent onSubmit={signIn}>
        <PasswordField
          name="key"
          label="API key"
          placeholder="dbb_…"
          autoComplete="off"
          size="md"
          autoFocus
        />
      </Form>
    </SideStep>
  );
}
