import { Text } from "@mantine/core";
import { $api, byCursor } from "@/api/client";
import { Loaded } from "@/components/Loaded";
import { LoadMore } from "@/components/LoadMore";
import { EventTable } from "./EventTable";

/** What a person and their keys did, and what was done to them, newest first. */
export function History({ userId }: { userId: string }) {
  const log = $api.useInfiniteQuery(
    "get",
    "/api/audit",
    { params: { query: { user_id: userId, limit: 20 } } },
    byCursor,
  );
  return (
    <>
      <Loaded query={log}>
        {({ pages }) => (
          <EventTable
            label="History"
            events={pages.flatMap((page) => page.events)}
            empty={<Text size="sm">Nothing is on record.</Text>}
          />
        )}
      </Loaded>
      <LoadMore query={log} />
    </>
  );
}
