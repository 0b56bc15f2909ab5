import { Divider, Stack } from "@mantine/core";
import { destination } from "@/api/base";
import { ActionButton } from "@/components/ActionButton";
import { DevLogin } from "@/components/DevLogin";
import { ProviderIcon } from "@/components/ProviderIcon";
import { useOptions } from "@/session/context";
import { usePasskeyObstacle } from "@/session/passkeys";
import { leaveForProvider, useProviders } from "@/session/providers";
import { PasskeyLogin } from "./PasskeyLogin";

interface Props {
  remember: boolean;
  /** True when no password form comes first, which makes the providers the main way in. */
  alone: boolean;
}

/** A button for each way in that is on and can work at this address. */
export function OtherWays({ remember, alone }: Props) {
  const { dev_login } = useOptions();
  const providers = useProviders();
  const passkeys = usePasskeyObstacle() === undefined;
  if (!passkeys && !dev_login && providers.length === 0) return null;
  return (
    <Stack gap="xs">
      {!alone && <Divider label="or" mt={-6} mb={4} />}
      {providers.map(({ name, label, kind }) => (
        <ActionButton
          key={name}
          size="md"
          variant={alone ? "filled" : "default"}
          leftSection={<ProviderIcon kind={kind} />}
          action={() =>
            leaveForProvider("/api/auth/oauth/initiate", { provider: name, next: destination(), remember })
          }
        >
          Continue with {label}
        </ActionButton>
      ))}
      {passkeys && <PasskeyLogin remember={remember} autofill={!alone} />}
      {dev_login && <DevLogin />}
    </Stack>
  );
}
