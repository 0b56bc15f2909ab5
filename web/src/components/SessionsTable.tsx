import { Badge, Button, Text } from "@mantine/core";
import type { Schemas } from "@/api/types";
import { describeDevice } from "@/format/device";
import { useSourceName } from "@/session/sources";
import { DataTable } from "./DataTable";
import { Described } from "./Described";
import { Time } from "./Time";
import { useToast } from "./Toasts";

const waysIn: Record<string, string> = {
  password: "Password",
  passkey: "Passkey",
  directory: "Directory password",
  api_key: "API key",
  oauth_github: "GitHub",
  oauth_google: "Google",
};

interface Props {
  sessions: Schemas["Session"][];
  onEnd: (id: string) => Promise<unknown>;
}

export function SessionsTable({ sessions, onEnd }: Props) {
  const sourceName = useSourceName();
  const toast = useToast();
  return (
    <DataTable
      label="Sessions"
      rows={sessions}
      rowKey={(session) => session.id}
      columns={{
        Device: (session) => (
          <Described name={describeDevice(session.user_agent)}>{session.ip_address}</Described>
        ),
        "Way in": (session) => waysIn[session.provider] ?? sourceName(session.provider),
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
            onClick={() => toast.report(onEnd(session.id), "Session ended.")}
          >
            End session
          </Button>
        )
      }
      empty={<Text size="sm">Not signed in anywhere.</Text>}
    />
  );
}
