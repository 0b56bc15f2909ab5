import type { MantineSize } from "@mantine/core";
import { fieldError, isApiError } from "@/api/errors";
import { useOptions } from "@/session/context";
import type { FormValues } from "./formValues";
import { PasswordField } from "./PasswordField";

export function NewPasswordFields({ label, size }: { label: string; size?: MantineSize }) {
  const { min_password_length } = useOptions();
  return (
    <>
      <PasswordField
        name="new_password"
        label={label}
        description={`At least ${min_password_length} characters. A few unrelated words work well.`}
        autoComplete="new-password"
        size={size}
      />
      <PasswordField
        name="repeated"
        label={`Repeat ${label.toLowerCase()}`}
        autoComplete="new-password"
        size={size}
      />
    </>
  );
}

/** Sends the password typed into NewPasswordFields, and puts any objection to it beside them. */
export async function withNewPassword(values: FormValues, send: (password: string) => Promise<unknown>) {
  const password = values.exact("new_password");
  if (password !== values.exact("repeated"))
    throw fieldError("repeated", "The two passwords are not the same.");
  await send(password).catch((error: unknown) => {
    throw isApiError(error, "weak_password") ? fieldError("new_password", error.message) : error;
  });
}
