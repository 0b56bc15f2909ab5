import { Group } from "@mantine/core";
import { useNavigate } from "@tanstack/react-router";
import { api, byId } from "@/api/client";
import type { App } from "@/api/types";
import { ConfirmButton } from "@/components/ConfirmButton";
import { Section } from "@/components/Section";

function consequence(app: App): string {
  if (!app.oidc)
    return "Nobody will reach it through Stagedoor any more, and a proxy that asks about it will be refused.";
  return `Its tokens end, and nobody will sign in to it through Stagedoor any more.${app.url && " A proxy that asks about it will be refused."}`;
}

export function DeleteSection({ app }: { app: App }) {
  const navigate = useNavigate();

  // A plain call: a mutation would refresh this page, and show the app as missing before leaving it.
  async function remove() {
    await api.DELETE("/api/apps/{id}", byId(app.id));
    await navigate({ to: "/apps", ignoreBlocker: true });
  }

  if (app.from_flags) return null;
  return (
    <Section title="Delete" lead="Stagedoor forgets the app and its rules. The app itself is not touched.">
      <Group>
        <ConfirmButton
          label="Delete this app"
          color="red"
          variant="light"
          title={`Delete ${app.name}?`}
          consequence={consequence(app)}
          confirmLabel="Delete app"
          onConfirm={remove}
        />
      </Group>
    </Section>
  );
}
