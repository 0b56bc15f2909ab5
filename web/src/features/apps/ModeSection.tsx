import { Alert, Group, Text } from "@mantine/core";
import { $api, byId } from "@/api/client";
import type { App } from "@/api/types";
import { ConfirmButton } from "@/components/ConfirmButton";
import { ConfirmDialog } from "@/components/ConfirmDialog";
import { DialogButton } from "@/components/DialogButton";
import { Section } from "@/components/Section";
import { useToast } from "@/components/Toasts";
import { count } from "@/format/count";
import { mayBeClientOnly } from "./clientOnly";
import { isBrowser } from "./ObservationsTable";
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
            <DialogButton label="Start enforcing">
              {(close) => (
                <ConfirmDialog
                  title={`Start guarding ${app.name}?`}
                  consequence={<StillRefused app={app} />}
                  confirmLabel="Enforce"
                  onConfirm={() => update({ mode: "enforce" }).then(() => toast.done(enforced))}
                  onClose={close}
                />
              )}
            </DialogButton>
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

function StillRefused({ app }: { app: App }) {
  const seen = $api.useQuery("get", "/api/apps/{id}/observations", byId(app.id)).data?.observations ?? [];
  const callers = new Set(
    seen.filter((one) => !one.cured && !isBrowser(one)).map((one) => one.caller || one.ip_address),
  );
  const refused =
    callers.size > 0 ? ` ${count(callers.size, "caller")} in the list would still be refused.` : "";
  return `Browsers are asked to sign in, and whoever is not allowed is refused.${refused}`;
}
