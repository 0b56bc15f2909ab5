import { Badge, Stack } from "@mantine/core";
import type { App, Schemas } from "@/api/types";
import { ClaimedName } from "@/components/ClaimedName";
import { CureButton } from "@/components/CureButton";
import { DataTable } from "@/components/DataTable";
import { Described } from "@/components/Described";
import { LastSeen } from "@/components/LastSeen";
import { PersonLink } from "@/components/links";
import { reasonLabel } from "@/format/reason";
import { StrangerCures } from "./StrangerCures";

type Observation = Schemas["Observation"];

/** Enforcing asks such a caller to sign in, so it usually needs no cure. Monitors that pose as one say "compatible". */
export const isBrowser = ({ reason, caller, user_agent = "" }: Observation) =>
  reason === "sign_in" && !caller && /^Mozilla\/(?!.*compatible)/.test(user_agent);

export function ObservationsTable({ app, label, rows }: { app: App; label: string; rows: Observation[] }) {
  return (
    <DataTable
      label={label}
      rows={rows}
      rowKey={(seen) => JSON.stringify([seen.method, seen.path, seen.caller, seen.ip_address, seen.reason])}
      columns={{
        Request: (seen) => (
          <Described name={`${seen.method} ${seen.path}`}>{reasonLabel(seen.reason)}</Described>
        ),
        Caller: caller,
        "Last seen": (seen) => <LastSeen of={seen} />,
        Cure: (seen) => cure(app, seen),
      }}
    />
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
