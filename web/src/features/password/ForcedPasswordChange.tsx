import { Button } from "@mantine/core";
import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { ApiError } from "@/api/errors";
import { Doorway } from "@/components/Doorway";
import { ErrorAlert } from "@/components/ErrorAlert";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { NewPasswordFields } from "@/components/NewPasswordFields";
import { PasswordField } from "@/components/PasswordField";
import { UsernameHint } from "@/components/UsernameHint";
import { signOut } from "@/session/transitions";
import { useChangePassword } from "./useChangePassword";

export function ForcedPasswordChange() {
  const changePassword = useChangePassword();
  const leave = useMutation({ mutationFn: signOut });
  // The server waives the temporary password for the first minutes after it was typed at Login.
  const [askTemporary, setAskTemporary] = useState(false);

  async function submit(values: FormValues) {
    try {
      await changePassword(values);
    } catch (error) {
      if (askTemporary || !(error instanceof ApiError && error.fields.current_password)) throw error;
      setAskTemporary(true);
      throw new ApiError(
        error.error,
        "It is a while since you signed in, so type your temporary password once more.",
      );
    }
  }

  return (
    <Doorway
      title="Choose your own password"
      lead="The one that you were given is only for getting in the first time."
    >
      <Form submitLabel="Save and continue" prominent onSubmit={submit}>
        <UsernameHint />
        {askTemporary && (
          <PasswordField
            name="current_password"
            label="Temporary password"
            autoComplete="current-password"
            size="md"
            autoFocus
          />
        )}
        <NewPasswordFields label="New password" size="md" />
      </Form>
      <Button variant="subtle" onClick={() => leave.mutate()}>
        Sign out instead
      </Button>
      {leave.error && <ErrorAlert error={leave.error} />}
    </Doorway>
  );
}
