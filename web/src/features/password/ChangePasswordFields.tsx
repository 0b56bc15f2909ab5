import type { MantineSize } from "@mantine/core";
import { NewPasswordFields } from "@/components/NewPasswordFields";
import { PasswordField } from "@/components/PasswordField";
import { UsernameHint } from "@/components/UsernameHint";
import { useMe } from "@/session/context";

export function ChangePasswordFields({ currentLabel, size }: { currentLabel: string; size?: MantineSize }) {
  const { has_password, session } = useMe();
  return (
    <>
      <UsernameHint />
      {has_password && !session.skips_current_password && (
        <PasswordField
          name="current_password"
          label={currentLabel}
          autoComplete="current-password"
          size={size}
        />
      )}
      <NewPasswordFields label="New password" size={size} />
    </>
  );
}
