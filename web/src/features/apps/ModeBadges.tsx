import { Badge, Group } from "@mantine/core";
import type { App } from "@/api/types";
import { mayBeClientOnly } from "./clientOnly";

export function ModeBadges({ app }: { app: App }) {
  return (
    <Group gap={4}>
      {app.mode === "observe" && app.url && <Badge color="yellow">Observing</Badge>}
      {app.mode === "enforce" && !mayBeClientOnly(app) && <Badge color="green">Enforcing</Badge>}
      {app.oidc && <Badge>OpenID Connect</Badge>}
      {app.oauth_access && <Badge>Programs</Badge>}
    </Group>
  );
}
