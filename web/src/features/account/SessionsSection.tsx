import { Badge, Button, Group } from "@mantine/core";
import { $api, api, byId } from "@/api/client";
import { ConfirmButton } from "@/components/ConfirmButton";
import { DataTable } from "@/components/DataTable";
import { Described } from "@/components/Described";
import { Loaded } from "@/components/Loaded";
import { Section } from "@/components/Section";
import { Time } from "@/components/Time";
import { useToast } from "@/components/Toasts";
import { finishSignOut } from "@/session/transitions";
import { describeDevice } from "./device";

const waysIn: Record<string, string> = {
  password: "Password",
  passkey: "Passkey",
  api_key: "API key",
  oauth_github: "GitHub",
  oauth_google: "Google",
};

export function SessionsSection() {
  const sessions = $api.useQuery("get", "/api/auth/sessions");
  const end = $api.useMutation("delete", "/api/auth/sessions/{id}");
  const toast = useToast();
  return (
    <Section title="Sessions" lead="Where you are signed in. End any that you do not recognise." wide>
      <Loaded query={sessions}>
        {({ sessions }) => (
          <DataTable
            label="Sessions"
            rows={sessions}
            rowKey={(session) => session.id}
            columns={{
              Device: (session) => (
                <Described name={describeDevice(session.user_agent)}>{session.ip_address}</Described>
              ),
              "Way in": (session) => waysIn[session.provider] ?? session.provider.replace(/^oauth_/, ""),
              "Signed in": (session) => <Time at={session.created_at} />,
              "Last active": (session) => <Time at={session.last_activity_at} />,
            }}
            actions={(session) =>
              session.is_current ? (
                <Badge color="green">This session</Badge>
              ) : (
                <Button
                  variant="default"
                  size="xs"
                  onClick={() => toast.report(end.mutateAsync(byId(session.id)), "Session ended.")}
                >
                  End session
                </Button>
              )
            }
          />
        )}
      </Loaded>
      <Group>
        <ConfirmButton
          label="Sign out everywhere"
          variant="default"
          title="Sign out everywhere?"
          consequence="Every session ends, this one too. Your API keys keep working."
          confirmLabel="Sign out"
          onConfirm={() => api.DELETE("/api/auth/sessions").then(finishSignOut)}
        />
      </Group>
    </Section>
  );
}
