import { Badge, Box, Group } from "@mantine/core";
import { IconHistory } from "@tabler/icons-react";
import type { Schemas } from "@/api/types";
import { ClaimedName } from "@/components/ClaimedName";
import { DataTable } from "@/components/DataTable";
import { Described } from "@/components/Described";
import { Empty } from "@/components/Empty";
import { count } from "@/format/count";
import { fullTime } from "@/format/time";
import { EventDetail } from "./EventDetail";
import { meaningOf } from "./meanings";

type Event = Schemas["AuditEvent"];

export function EventTable({ events }: { events: Event[] }) {
  return (
    <DataTable
      label="Events"
      rows={events}
      rowKey={(event) => event.id}
      columns={{
        Action: action,
        Who: actor,
        Target: (event) => event.target_name,
        Address: (event) => event.ip_address && <Box miw="7rem">{event.ip_address}</Box>,
        When: (event) => <time dateTime={event.time}>{fullTime(event.time)}</time>,
      }}
      empty={
        <Empty icon={IconHistory} title="No events match">
          Names must be typed in full. Try fewer filters, or a longer span of days.
        </Empty>
      }
    />
  );
}

function action(event: Event) {
  const name = (
    <Group gap="xs">
      {event.action}
      {event.outcome === "failure" && <Badge color="red">Failed</Badge>}
      {event.count !== undefined && event.count > 1 && (
        <Badge color="gray">{count(event.count, "time")}</Badge>
      )}
    </Group>
  );
  const meaning = meaningOf(event);
  if (!meaning && !event.detail) return <Described name={name} />;
  return (
    <Described name={name}>
      {meaning}
      {event.detail && <EventDetail text={event.detail} />}
    </Described>
  );
}

function actor(event: Event) {
  if (event.actor_type === "cli") return "Command line";
  if (event.actor_type === "directory") return "Directory sync";
  if (!event.actor_name) return "Not signed in";
  if (event.actor_type === "program") {
    return (
      <div>
        {event.actor_name}, through the program <ClaimedName name={event.key_name} />
      </div>
    );
  }
  return event.key_name ? `${event.actor_name}, with the key ${event.key_name}` : event.actor_name;
}
