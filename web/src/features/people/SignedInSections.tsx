import { Button } from "@mantine/core";
import { $api, byId } from "@/api/client";
import type { User } from "@/api/types";
import { DataTable } from "@/components/DataTable";
import { Described } from "@/components/Described";
import { Loaded } from "@/components/Loaded";
import { AppLink } from "@/components/links";
import { ProgramsTable } from "@/components/ProgramsTable";
import { Section } from "@/components/Section";
import { SessionsTable } from "@/components/SessionsTable";
import { Time } from "@/components/Time";
import { useToast } from "@/components/Toasts";

export function SessionsSection({ person: { id } }: { person: User }) {
  const sessions = $api.useQuery("get", "/api/users/{id}/sessions", byId(id));
  const end = $api.useMutation("delete", "/api/users/{id}/sessions/{session}");
  return (
    <Section title="Sessions" wide>
      <Loaded query={sessions}>
        {({ sessions }) => (
          <SessionsTable
            sessions={sessions}
            onEnd={(session) => end.mutateAsync({ params: { path: { id, session } } })}
          />
        )}
      </Loaded>
    </Section>
  );
}

/** With none, it takes no room. */
export function SignInsSection({ person: { id } }: { person: User }) {
  const signIns = $api.useQuery("get", "/api/users/{id}/sign-ins", byId(id));
  const end = $api.useMutation("delete", "/api/users/{id}/sign-ins/{app}");
  const toast = useToast();
  if (signIns.isPending || signIns.data?.sign_ins.length === 0) return null;
  return (
    <Section title="Apps they are signed in to" lead="These have a login of their own." wide>
      <Loaded query={signIns}>
        {({ sign_ins }) => (
          <DataTable
            label="Apps they are signed in to"
            rows={sign_ins}
            rowKey={(signIn) => signIn.app_id}
            columns={{
              App: ({ app_id, name }) => <Described name={<AppLink id={app_id}>{name}</AppLink>} />,
              "Signed in": (signIn) => <Time at={signIn.signed_in_at} />,
            }}
            actions={({ app_id: app, name, backchannel_logout }) => (
              <Button
                variant="default"
                size="xs"
                onClick={() =>
                  toast.report(
                    end.mutateAsync({ params: { path: { id, app } } }),
                    backchannel_logout
                      ? `Signed out of ${name}.`
                      : `Access ended. ${name} may keep its own session.`,
                  )
                }
              >
                Sign out of app
              </Button>
            )}
          />
        )}
      </Loaded>
    </Section>
  );
}

/** With none, it takes no room. */
export function ProgramsSection({ person: { id } }: { person: User }) {
  const programs = $api.useQuery("get", "/api/users/{id}/programs", byId(id));
  const disconnect = $api.useMutation("delete", "/api/users/{id}/programs/{program}");
  const toast = useToast();
  if (programs.isPending || programs.data?.programs.length === 0) return null;
  return (
    <Section title="Connected programs" lead="Each can do whatever they can in one app." wide>
      <Loaded query={programs}>
        {({ programs }) => (
          <ProgramsTable
            programs={programs}
            columns={{ App: ({ app_id, app_name }) => <AppLink id={app_id}>{app_name}</AppLink> }}
            onDisconnect={({ id: program }) =>
              disconnect
                .mutateAsync({ params: { path: { id, program } } })
                .then(() => toast.done("Disconnected."))
            }
          />
        )}
      </Loaded>
    </Section>
  );
}
