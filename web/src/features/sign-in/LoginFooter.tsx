import { Anchor, Group, Text } from "@mantine/core";
import { useOptions } from "@/session/context";
import { useAtPublicUrl } from "@/session/providers";

export type Detour = "key" | "forgot";

interface Props {
  /** True when an app asks by OpenID Connect, which an API key cannot sign in to. */
  forApp: boolean;
  onChoose: (detour: Detour) => void;
  /** Given while the password form is behind its link. */
  onShowPassword?: () => void;
}

function choice(label: string, onClick: () => void) {
  return (
    <Anchor component="button" type="button" py={2} onClick={onClick}>
      {label}
    </Anchor>
  );
}

export function LoginFooter({ forApp, onChoose, onShowPassword }: Props) {
  const { email, directory, key_login, providers, public_url } = useOptions();
  const providersElsewhere = !useAtPublicUrl() && providers.length > 0;
  const forgot = email ? (
    choice("Forgot your password?", () => onChoose("forgot"))
  ) : (
    <Text inherit c="dimmed">
      Forgot your password?{" "}
      {directory
        ? "If it is your company password, reset it as you would for your work computer. Otherwise ask your administrator."
        : "Ask your administrator."}
    </Text>
  );
  return (
    <Group justify="space-between" gap="xs" fz="sm">
      {onShowPassword ? choice("Use a password", onShowPassword) : forgot}
      {key_login && !forApp && choice("Use an API key", () => onChoose("key"))}
      {providersElsewhere && (
        <Text inherit c="dimmed">
          To use {providers.map(({ label }) => label).join(" or ")}, sign in at{" "}
          <Anchor href={public_url}>{public_url}</Anchor>.
        </Text>
      )}
    </Group>
  );
}
