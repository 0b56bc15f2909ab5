import { Badge, Button, Group, Text } from "@mantine/core";
import { useState } from "react";
import { $api } from "@/api/client";
import type { Schemas } from "@/api/types";
import { ConfirmButton } from "@/components/ConfirmButton";
import { Section } from "@/components/Section";
import { count } from "@/format/count";
import { AuthenticatorDialog } from "./AuthenticatorDialog";
import { RecoveryCodesDialog } from "./RecoveryCodesDialog";

export function AuthenticatorSection({ methods }: { methods: Schemas["Methods"] }) {
  // Held here, so that the recovery codes stay up when the section turns to "On" behind them.
  const [enrolling, setEnrolling] = useState(false);
  return (
    <Section
      title="Authenticator app"
      lead="A code from your phone at each sign-in, so that a stolen password is not enough."
    >
      {methods.totp ? (
        <Enrolled codesLeft={methods.recovery_codes_left} />
      ) : (
        <Group>
          <Button variant="default" onClick={() => setEnrolling(true)}>
            Set up an authenticator app
          </Button>
        </Group>
      )}
      {enrolling && <AuthenticatorDialog onClose={() => setEnrolling(false)} />}
    </Section>
  );
}

function Enrolled({ codesLeft }: { codesLeft: number }) {
  const renew = $api.useMutation("post", "/api/auth/recovery-codes");
  const remove = $api.useMutation("delete", "/api/auth/totp");
  return (
    <>
      <Group gap="sm">
        <Badge color="green">On</Badge>
        <Text size="sm">{count(codesLeft, "recovery code")} left.</Text>
      </Group>
      <Group gap="xs">
        <ConfirmButton
          label="Renew recovery codes"
          variant="default"
          title="Renew your recovery codes?"
          consequence="You get ten new ones, and the old ones stop working."
          confirmLabel="Renew"
          onConfirm={() => renew.mutateAsync({})}
        />
        <ConfirmButton
          label="Turn off"
          variant="subtle"
          title="Turn off the authenticator app?"
          consequence="Signing in no longer asks for a code, and your recovery codes stop working."
          confirmLabel="Turn off"
          onConfirm={() => remove.mutateAsync({})}
        />
      </Group>
      {renew.data && <RecoveryCodesDialog codes={renew.data.recovery_codes} onClose={renew.reset} />}
    </>
  );
}
