import { Anchor, Group, Text } from "@mantine/core";
import { useOptions } from "@/session/context";
import { useAtPublicUrl } from "@/session/providers";

export type Detour = "key" | "forgot";

export function LoginFooter({ onChoose }: { onChoose: (detour: Detour) => void }) {
  const { email, key_login, providers, public_url } = useOptions();
  const providersElsewhere = !useAtPublicUrl() && providers.length > 0;
  const choice = (detour: Detour, label: string) => (
    <Anchor component="button" type="button" py={2} onClick={() => onChoose(detour)}>
      {label}
    </Anchor>
  );
  return (
    <Group justify="space-between" gap="xs" fz="sm">
      {email ? (
        choice("forgot", "Forgot your password?")
      ) : (
        <Text inherit c="dimmed">
          Forgot your password? Ask your administrator.
        </Text>
      )}
      {key_login && choice("key", "Use an API key")}
      {providersElsewhere && (
        <Text inherit c="dimmed">
          To use {providers.map(({ label }) => label).join(" or ")}, sign in at{" "}
          <Anchor href={public_url}>{public_url}</Anchor>.
        </Text>
      )}
    </Group>
  );
}
