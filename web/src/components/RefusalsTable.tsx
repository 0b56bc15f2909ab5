import { Badge, Text } from "@mantine/core";
import type { Schemas } from "@/api/types";
import { nameOf } from "@/format/person";
import { reasonLabel } from "@/format/reason";
import { CureButton } from "./CureButton";
import { DataTable } from "./DataTable";
import { Described } from "./Described";
import { LastSeen } from "./LastSeen";
import { AppLink, PersonLink } from "./links";

type Refusal = Schemas["Refusal"];

interface Props {
  refusals: Refusal[];
  /** What names each row: the person on an app's page, the app on a person's. */
  by: "person" | "app";
}

export function RefusalsTable({ refusals, by }: Props) {
  return (
    <DataTable
      label="Refusals"
      rows={refusals}
      rowKey={(refusal) => `${refusal.app_id} ${refusal.user_id} ${refusal.reason}`}
      columns={{
        ...(by === "person" ? { Person: person } : { App: app }),
        Reason: (refusal) => <Described name={reasonLabel(refusal.reason)}>{refusal.message}</Described>,
        When: (refusal) => <LastSeen of={refusal} />,
        Cure: cure,
      }}
      empty={
        <Text size="sm">{by === "person" ? "Nobody has been refused lately." : "No refusals lately."}</Text>
      }
    />
  );
}

function person(refusal: Refusal) {
  const name = <PersonLink id={refusal.user_id}>{nameOf(refusal)}</PersonLink>;
  return <Described name={name}>{request(refusal)}</Described>;
}

function app(refusal: Refusal) {
  const name = <AppLink id={refusal.app_id}>{refusal.app_name}</AppLink>;
  return <Described name={name}>{request(refusal)}</Described>;
}

function request({ method, path, key_name, ip_address }: Refusal) {
  const words = [
    method ? `${method} ${path}` : "Sign-in by OpenID Connect",
    key_name && `with the key ${key_name}`,
    ip_address && `from ${ip_address}`,
  ];
  // A long path must not take the room that the reason needs.
  return <span style={{ overflowWrap: "anywhere" }}>{words.filter(Boolean).join(" ")}</span>;
}

function cure(refusal: Refusal) {
  if (refusal.cured) return <Badge color="green">Cured</Badge>;
  return (
    <CureButton
      cure={refusal.cure}
      reason={refusal.reason}
      appId={refusal.app_id}
      person={{ id: refusal.user_id, name: nameOf(refusal) }}
    />
  );
}
