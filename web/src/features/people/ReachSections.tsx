import { Badge, Text } from "@mantine/core";
import { $api, byId } from "@/api/client";
import type { Schemas, User } from "@/api/types";
import { CureButton } from "@/components/CureButton";
import { DataTable } from "@/components/DataTable";
import { Described } from "@/components/Described";
import { Loaded } from "@/components/Loaded";
import { AppLink } from "@/components/links";
import { RefusalsTable } from "@/components/RefusalsTable";
import { Section } from "@/components/Section";
import { nameOf } from "@/format/person";

type Access = Schemas["Access"];

/** With none, it takes no room. */
export function RefusalsSection({ person }: { person: User }) {
  const refusals = $api.useQuery("get", "/api/users/{id}/refusals", byId(person.id));
  if (refusals.isPending || refusals.data?.refusals.length === 0) return null;
  return (
    <Section title="Latest refusals" lead="Where they were signed in and still turned away." wide>
      <Loaded query={refusals}>{({ refusals }) => <RefusalsTable refusals={refusals} by="app" />}</Loaded>
    </Section>
  );
}

export function AppsSection({ person }: { person: User }) {
  const access = $api.useQuery("get", "/api/users/{id}/access", byId(person.id));
  // The notice above then has the one cure.
  const shutOut = !person.active || person.expired || person.paused;
  const cure = (app: Access) =>
    app.cure && (
      <CureButton
        cure={app.cure}
        reason={app.reason}
        appId={app.id}
        person={{ id: person.id, name: nameOf(person) }}
      />
    );
  return (
    <Section title="Apps" lead="What the gate decides for them as things stand." wide>
      <Loaded query={access}>
        {({ apps }) => (
          <DataTable
            label="Apps"
            rows={apps.toSorted((one, other) => Number(other.admitted) - Number(one.admitted))}
            rowKey={(app) => app.id}
            columns={{
              App: (app) => <Described name={<AppLink id={app.id}>{app.name}</AppLink>} />,
              Access: verdict,
              Why: why,
              ...(!shutOut && apps.some((app) => app.cure) && { Cure: cure }),
            }}
            empty={<Text size="sm">There are no apps yet.</Text>}
          />
        )}
      </Loaded>
    </Section>
  );
}

function verdict({ admitted, observing, reason }: Access) {
  if (admitted) return <Badge color="green">Can open</Badge>;
  if (observing) return <Badge color="yellow">Open for now</Badge>;
  return reason === "second_factor" ? (
    <Badge color="yellow">Not yet</Badge>
  ) : (
    <Badge color="red">Cannot open</Badge>
  );
}

function why({ message, limits = [], admitted, observing }: Access) {
  const notes =
    observing && !admitted ? ["It is only observed, so the gate still lets everyone through."] : limits;
  return (
    <div>
      {message}
      {[...new Set(notes)].map((note) => (
        <Text key={note} size="xs" c="dimmed">
          {note}
        </Text>
      ))}
    </div>
  );
}
