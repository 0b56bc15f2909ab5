import { Alert, Button, Group, Text } from "@mantine/core";
import type { App } from "@/api/types";
import { ConfirmButton } from "@/components/ConfirmButton";
import { Section } from "@/components/Section";
import { useToast } from "@/components/Toasts";
import { mayBeClientOnly } from "./clientOnly";
import { useAppStates } from "./useAppStates";
import { useUpdateApp } from "./useUpdateApp";

export function ModeSection({ app }: { app: App }) {
  const update = useUpdateApp(app);
  const toast = useToast();
  const unasked = useAppStates().data?.apps.find(({ id }) => id === app.id)?.state === "unguarded";
  const enforced = app.upstream
    ? `${app.name} is now guarded.`
    : `${app.name} is now guarded wherever your proxy asks.`;
  return (
    <Section
      title="Mode"
      lead="Observe first, to find the forgotten script or health check before it is locked out."
    >
      {app.mode === "observe" ? (
        <>
          <Alert role="note" color="yellow" title="This app is not guarded yet">
            Every request gets through, signed in or not.
          </Alert>
          <Group>
            <Button onClick={() => toast.report(update({ mode: "enforce" }), enforced)}>
              Start enforcing
            </Button>
          </Group>
        </>
      ) : (
        <>
          <Text size="sm">
            {unasked || mayBeClientOnly(app) ? "If a proxy asks about this app," : "This app is guarded:"}{" "}
            requests that are not allowed are refused.
          </Text>
          <Group>
            <ConfirmButton
              label="Switch to observing"
              variant="default"
              title={`Stop guarding ${app.name}?`}
              consequence="Anyone who can reach its address gets in without signing in, until you enforce again."
              confirmLabel="Let everyone through"
              onConfirm={() => update({ mode: "observe" })}
            />
          </Group>
        </>
      )}
      {app.oidc && (
        <Text size="sm" c="dimmed">
          The mode is the gate’s alone. Signing in by OpenID Connect is always enforced.
        </Text>
      )}
    </Section>
  );
}
