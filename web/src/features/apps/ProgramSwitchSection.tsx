import { Button, Group, Text } from "@mantine/core";
import type { App } from "@/api/types";
import { ConfirmButton } from "@/components/ConfirmButton";
import { Section } from "@/components/Section";
import { useToast } from "@/components/Toasts";
import { useUpdateApp } from "./useUpdateApp";

export function ProgramSwitchSection({ app }: { app: App }) {
  const update = useUpdateApp(app);
  const toast = useToast();
  return (
    <Section
      title="Access for programs"
      lead="An MCP client asks its user, and gets a token for this app alone."
    >
      <Text size="sm">{state(app)}</Text>
      {!app.flag_oauth_access && (
        <Group>
          {app.oauth_access ? (
            <ConfirmButton
              label="Turn off access for programs"
              variant="default"
              title={`Turn off access for programs to ${app.name}?`}
              consequence="Every connected program is disconnected, and none can ask again. API keys keep working."
              confirmLabel="Turn off"
              onConfirm={() => update({ oauth_access: false })}
            />
          ) : (
            <Button onClick={() => toast.report(update({ oauth_access: true }), "Programs may now ask.")}>
              Turn on access for programs
            </Button>
          )}
        </Group>
      )}
      {app.oauth_access && !app.from_flags && (
        <Text size="sm" c="dimmed">
          With forward-auth, paste the configuration under Connect again and reload your proxy. There, an open
          stream outlives a disconnection: only the built-in proxy, or a configuration that hands everything
          to Stagedoor, can cut it.
        </Text>
      )}
    </Section>
  );
}

function state(app: App): string {
  if (app.flag_oauth_access) return "It is on, and stays on while Stagedoor runs with --oauth-access.";
  return app.oauth_access ? "It is on. A program gets in only when someone allows it." : "It is off.";
}
