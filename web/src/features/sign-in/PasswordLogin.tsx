import { api } from "@/api/client";
import { isApiError, type SecondFactor } from "@/api/errors";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { PasswordField } from "@/components/PasswordField";
import { TextField, verbatim } from "@/components/TextField";
import { finishSignIn } from "@/session/transitions";
import { RememberMe } from "./RememberMe";

interface Props {
  remember: boolean;
  onRemember: (remember: boolean) => void;
  onSecondFactor: (needed: SecondFactor) => void;
}

export function PasswordLogin({ remember, onRemember, onSecondFactor }: Props) {
  async function signIn(values: FormValues) {
    const credentials = { username: values.text("username"), password: values.exact("password") };
    try {
      await api.POST("/api/auth/login", { body: { ...credentials, remember, transport: "cookie" } });
      await finishSignIn();
    } catch (error) {
      if (!isApiError(error, "second_factor_required")) throw error;
      onSecondFactor(error.secondFactor);
    }
  }

  return (
    <Form submitLabel="Sign in" prominent onSubmit={signIn}>
      <TextField
        name="username"
        label="Username or email"
        autoComplete="username webauthn"
        size="md"
        required
        autoFocus
        {...verbatim}
      />
      <PasswordField name="password" label="Password" autoComplete="current-password" size="md" />
      <RememberMe checked={remember} onChange={onRemember} />
    </Form>
  );
}
