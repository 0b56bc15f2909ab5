import { Alert } from "@mantine/core";
import { useState } from "react";
import { destination } from "@/api/base";
import { api } from "@/api/client";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { TextField, verbatim } from "@/components/TextField";
import { useOptions } from "@/session/context";
import { SideStep } from "./SideStep";

export function ForgotPassword({ onBack }: { onBack: () => void }) {
  const [asked, setAsked] = useState(false);
  const { directory } = useOptions();

  async function ask(values: FormValues) {
    await api.POST("/api/auth/password-reset", {
      body: { username: values.text("username"), next: destination() },
      parseAs: "text",
    });
    setAsked(true);
  }

  return (
    <SideStep title="Forgot your password?" lead="Get a link by email, and choose a new one." onBack={onBack}>
      {directory && (
        <Alert role="note" title="Is it your company password?">
          Then no link will come. Reset it as you would for your work computer, or ask your IT team.
        </Alert>
      )}
      {asked ? (
        <Alert color="green" title="Check your email">
          If that account has a confirmed address, a link is on its way. It works once, for 30 minutes. If
          nothing comes, ask your administrator.
        </Alert>
      ) : (
        <Form submitLabel="Send me a link" prominent onSubmit={ask}>
          <TextField
            name="username"
            label="Username or email"
            autoComplete="username"
            size="md"
            required
            autoFocus
            {...verbatim}
          />
        </Form>
      )}
    </SideStep>
  );
}
