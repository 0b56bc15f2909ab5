import { PasswordField } from "./PasswordField";

interface Props {
  name: string;
  label: string;
  stored?: boolean;
  required?: boolean;
}

/** A secret that the server keeps and never sends back. */
export function StoredSecretField({ stored, required = false, ...field }: Props) {
  // "new-password" stops a browser from filling in the administrator's own.
  return (
    <PasswordField
      autoComplete="new-password"
      placeholder={stored ? "Stored. Type to replace it." : undefined}
      required={required}
      {...field}
    />
  );
}
