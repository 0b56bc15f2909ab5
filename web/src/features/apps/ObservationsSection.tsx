import { Badge, Button, Group, Stack } from "@mantine/core";
import { IconEye } from "@tabler/icons-react";
import { $api, byId } from "@/api/client";
import type { App, Schemas } from "@/api/types";
import { ClaimedName } from "@/components/ClaimedName";
import { CureButton } from "@/components/CureButton";
import { DataTable } from "@/components/DataTable";
import { Described } from "@/components/Described";
import { Empty } from "@/components/Empty";
import { LastSeen } from "@/components/LastSeen";
import { Loaded } from "@/components/Loaded";
import { PersonLink } from "@/components/links";
import { Section } from "@/components/Section";
import { useToast } from "@/components/Toasts";
import { reasonLabel } from "@/format/reason";
import { StrangerCures } from "./StrangerCures";

type Observation = Schemas["Observation"];

export function ObservationsSection({ app }: { app: App }) {
  const observed = $api.useQuery("get", "/api/apps/{id}/observations", byId(app.id));
  const clear = $api.useMutation("delete", "/api/apps/{id}/observations");
  const toast = useToast();
  return (
    <Section title="Would have been refused" lead="The latest 500, grouped by path and caller." wide>
      <Loaded query={observed}>
        {({ observations }) => (
          <DataTable
            label="Would have been refused"
            rows={observations}
            rowKey={(seen) =>
              JSON.stringify([seen.method, seen.path, seen.caller, seen.ip_address, seen.reason])
            }
            columns={{
              Request: (seen) => (
                <Described name={`${seen.method} ${seen.path}`}>{reasonLabel(seen.reason)}</Described>
              ),
              Caller: caller,
              "Last seen": (seen) => <LastSeen of={seen} />,
              Cure: (seen) => cure(app, seen),
            }}
            empty={
              <Empty icon={IconEye} title="Nothing so far">
                Requests are listed here only while the app is observed.
              </Empty>
            }
          />
        )}
      </Loaded>
      <Group gap="xs">
        <Button variant="default" loading={observed.isRefetching} onClick={() => observed.refetch()}>
          Refresh
        </Button>
        <Button
          variant="subtle"
          onClick={() => toast.report(clear.mutateAsync(byId(app.id)), "List cleared.")}
        >
          Clear the list
        </Button>
      </Group>
    </Section>
  );
}

function caller(seen: Observation) {
  if (seen.caller) return <PersonLink id={seen.user_id}>{seen.caller}</PersonLink>;
  return (
    <Stack gap={2}>
      <span>{seen.ip_address || "An unknown address"}</span>
      {seen.user_agent && <ClaimedName name={seen.user_agent} />}
    </Stack>
  );
}

function cure(app: App, seen: Observation) {
  if (app.public_paths.includes(seen.path)) return <Badge color="green">Public now</Badge>;
  if (seen.cured) return <Badge color="green">Would pass now</Badge>;
  if (seen.reason === "sign_in" && !seen.caller) return <StrangerCures app={app} seen={seen} />;
  const person = seen.user_id ? { id: seen.user_id, name: seen.caller } : undefined;
  return <CureButton cure={seen.cure} reason={seen.reason} appId={app.id} person={person} />;
}
