import { Badge, Group } from "@mantine/core";
import type { App } from "@/api/types";
import { useOptions } from "@/session/context";
import { mayBeClientOnly } from "./clientOnly";
import { useAppStates } from "./useAppStates";

const troubles: Record<string, { label: string; color: string }> = {
  damaged: { label: "Damaged", color: "red" },
  down: { label: "Down", color: "red" },
  no_secret: { label: "No secret", color: "red" },
  unguarded: { label: "No proxy has asked", color: "yellow" },
};

/** What an app is doing now. It is green only once it is known to be up and guarded. */
export function ModeBadges({ app }: { app: App }) {
  const states = useAppStates();
  const { state = "unknown", message } = states.data?.apps.find(({ id }) => id === app.id) ?? {};
  const { auth_enabled } = useOptions();
  const trouble =
    state === "unguarded" && !auth_enabled ? { label: "Unguarded", color: "red" } : troubles[state];
  const enforces = app.mode === "enforce" && !mayBeClientOnly(app);
  return (
    <Group gap={4}>
      {trouble && (
        <Badge color={trouble.color} title={message}>
          {trouble.label}
        </Badge>
      )}
      {app.mode === "observe" && app.url && <Badge color="yellow">Observing</Badge>}
      {enforces && state === "ok" && <Badge color="green">Enforcing</Badge>}
      {enforces && state !== "ok" && !trouble && (
        <Badge color="gray">{states.isError ? "State unknown" : "Checking"}</Badge>
      )}
      {enforces && state === "ok" && !app.upstream && (
        <Badge
          color="gray"
          title="Only your proxy knows where the app runs, so Stagedoor cannot tell whether it is up."
        >
          Not probed
        </Badge>
      )}
      {app.oidc && <Badge>OpenID Connect</Badge>}
      {app.oauth_access && <Badge>Programs</Badge>}
    </Group>
  );
}
