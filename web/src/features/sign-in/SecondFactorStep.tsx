import { Alert, Text } from "@mantine/core";
import { api } from "@/api/client";
import type { SecondFactor } from "@/api/errors";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { TextField, verbatim } from "@/components/TextField";
import { usePasskeyObstacle } from "@/session/passkeys";
import { finishSignIn } from "@/session/transitions";
import { PasskeyLogin } from "./PasskeyLogin";
import { SideStep } from "./SideStep";

interface Props {
  needed: SecondFactor;
  remember: boolean;
  onBack: () => void;
}

export function SecondFactorStep({ needed: { challenge, methods }, remember, onBack }: Props) {
  const obstacle = usePasskeyObstacle();

  async function submit(values: FormValues) {
    await api.POST("/api/auth/login/second-factor", {
      body: { challenge: challenge ?? "", code: values.text("code") },
    });
    await finishSignIn();
  }

  return (
    <SideStep
      title="One more step"
      lead={
        challenge
          ? "Type the six digits from your authenticator app, or one of your recovery codes."
          : "Finish signing in with your passkey."
      }
      onBack={onBack}
    >
      {challenge && (
        <Form submitLabel="Continue" prominent onSubmit={submit}>
          <TextField
            name="code"
            label="Code"
            autoComplete="one-time-code"
            size="md"
            required
            autoFocus
            {...verbatim}
          />
        </Form>
      )}
      {methods.includes("passkey") &&
        (obstacle ? <Alert color="yellow">{obstacle}</Alert> : <PasskeyLogin remember={remember} />)}
      <Text size="sm" c="dimmed">
        Lost your device? Your administrator can reset your second factors.
      </Text>
    </SideStep>
  );
}
