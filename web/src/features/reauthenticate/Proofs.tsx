import { Text } from "@mantine/core";
import { destination } from "@/api/base";
import { $api, api } from "@/api/client";
import { ActionButton } from "@/components/ActionButton";
import { Loaded } from "@/components/Loaded";
import { askForPasskey, usePasskeyObstacle } from "@/session/passkeys";
import { leaveForProvider, useProviders } from "@/session/providers";
import { PasswordProof } from "./PasswordProof";

async function proveByPasskey() {
  await api.POST("/api/auth/reauthenticate", { body: { passkey: await askForPasskey() } });
}

/** Every way that this person has of proving who they are. */
export function Proofs({ onProved, onCancel }: { onProved: () => void; onCancel: () => void }) {
  const methods = $api.useQuery("get", "/api/auth/methods");
  const obstacle = usePasskeyObstacle();
  const linked = useProviders().filter(({ name }) =>
    methods.data?.identities.some(({ provider }) => provider === name),
  );
  return (
    <Loaded query={methods}>
      {({ has_password, passkeys }) => (
        <>
          {passkeys.length > 0 && !obstacle && (
            <ActionButton action={() => proveByPasskey().then(onProved)}>Use a passkey</ActionButton>
          )}
          {linked.map(({ name, label }) => (
            <ActionButton
              key={name}
              action={() =>
                leaveForProvider("/api/auth/reauthenticate/oauth", { provider: name, next: destination() })
              }
            >
              Confirm with {label}
            </ActionButton>
          ))}
          {linked.length > 0 && (
            <Text size="xs" c="dimmed">
              A provider takes you away for a moment. Make the change again when you are back.
            </Text>
          )}
          {has_password && <PasswordProof onProved={onProved} onCancel={onCancel} />}
          {!has_password && linked.length === 0 && (passkeys.length === 0 || obstacle) && (
            <Text size="sm">
              None of your ways in works here just now. Ask your administrator for a password.
            </Text>
          )}
        </>
      )}
    </Loaded>
  );
}
