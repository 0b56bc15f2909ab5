import { Badge } from "@mantine/core";
import type { ReactNode } from "react";
import { ClaimedName } from "@/components/ClaimedName";
import { DataTable } from "@/components/DataTable";
import { count } from "@/format/count";
import { fullTime } from "@/format/time";
import classes from "./Event.module.css";
import { Lines } from "./Lines";
import { Sentence } from "./Sentence";
import { type Event, tell } from "./sentences";

export function EventTable({ label, events, empty }: { label: string; events: Event[]; empty: ReactNode }) {
  return (
    <DataTable
      label={label}
      rows={events}
      rowKey={(event) => event.id}
      columns={{
        Event: story,
        Address: (event) => event.ip_address,
        When: (event) => <time dateTime={event.time}>{fullTime(event.time)}</time>,
      }}
      empty={empty}
    />
  );
}

function story(event: Event) {
  const telling = tell(event);
  return (
    <>
      <div>
        <Sentence event={event} telling={telling} />
        {event.key_name && event.actor_type !== "program" && (
          <>
            , with the key <bdi className={classes.value}>{event.key_name}</bdi>
          </>
        )}{" "}
        {event.outcome === "failure" && <Badge color="red">Failed</Badge>}{" "}
        {event.count !== undefined && event.count > 1 && (
          <Badge color="gray">{count(event.count, "time")}</Badge>
        )}
      </div>
      {event.actor_type === "program" && (
        <div className={classes.lines}>
          Through the program <ClaimedName name={event.key_name} />
        </div>
      )}
      <Lines lines={telling.lines} />
    </>
  );
}
