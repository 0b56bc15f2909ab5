import { Checkbox } from "@mantine/core";
import { api } from "@/api/client";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { PasswordField } from "@/components/PasswordField";
import { TextField, verbatim } from "@/components/TextField";
import { finishSignIn } from "@/session/transitions";

async function signIn(values: FormValues) {
  await api.POST("/api/auth/login", {
    body: {
      username: values.text("username"),
      password: values.exact("password"),
      remember: values.checked("remember"),
      transport: "cookie",
    },
  });
  await finishSignIn();
}

export function PasswordLogin() {
  return (
    <Form submitLabel="Sign in" prominent onSubmit={signIn}>
      <TextField
        name="username"
        label="Username or email"
        autoComplete="username"
        size="md"
        required
        autoFocus
        {...verbatim}
      />
      <PasswordField name="password" label="Password" autoComplete="current-password" size="md" />
      <Checkbox name="remember" label="Remember me for 30 days" />
    </Form>
  );
}
