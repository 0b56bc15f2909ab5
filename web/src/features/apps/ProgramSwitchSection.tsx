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
      {app.oauth_access && !app.upstream && (
        <Text size="sm" c="dimmed">
          Your own proxy is in front of this app, so copy its configuration from the Connect tab again and
          reload it. A program that you disconnect can make no new calls, but a stream that it has open goes
          on unless the traffic passes through Stagedoor.
        </Text>
      )}
    </Section>
  );
}

function state(app: App): string {
  if (app.flag_oauth_access) return "It is on, and stays on while Stagedoor runs with --oauth-access.";
  return app.oauth_access ? "It is on. A program gets in only when someone allows it." : "It is off.";
}
