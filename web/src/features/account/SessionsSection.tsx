import { Group } from "@mantine/core";
import { $api, api, byId } from "@/api/client";
import { ConfirmButton } from "@/components/ConfirmButton";
import { Loaded } from "@/components/Loaded";
import { Section } from "@/components/Section";
import { SessionsTable } from "@/components/SessionsTable";
import { finishSignOut } from "@/session/transitions";

export function SessionsSection() {
  const sessions = $api.useQuery("get", "/api/auth/sessions");
  const end = $api.useMutation("delete", "/api/auth/sessions/{id}");
  return (
    <Section title="Sessions" lead="Where you are signed in. End any that you do not recognise." wide>
      <Loaded query={sessions}>
        {({ sessions }) => <SessionsTable sessions={sessions} onEnd={(id) => end.mutateAsync(byId(id))} />}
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
