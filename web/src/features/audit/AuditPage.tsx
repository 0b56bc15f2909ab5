import { Button } from "@mantine/core";
import { useDebouncedValue } from "@mantine/hooks";
import { IconHistory } from "@tabler/icons-react";
import { keepPreviousData } from "@tanstack/react-query";
import { base } from "@/api/base";
import { $api, byCursor } from "@/api/client";
import { Empty } from "@/components/Empty";
import { Loaded } from "@/components/Loaded";
import { LoadMore } from "@/components/LoadMore";
import { Page } from "@/components/Page";
import { EventTable } from "./EventTable";
import { FilterBar } from "./FilterBar";
import { readFilters, toQueryString } from "./filters";
import { useFilterParams } from "./useFilterParams";

export function AuditPage() {
  const params = useFilterParams();
  const [actor] = useDebouncedValue(params.actor[0], 200);
  const [target] = useDebouncedValue(params.target[0], 200);
  const typed = Object.fromEntries(Object.entries(params).map(([name, [value]]) => [name, value]));
  const log = $api.useInfiniteQuery(
    "get",
    "/api/audit",
    { params: { query: readFilters({ ...typed, actor, target }) } },
    { ...byCursor, placeholderData: keepPreviousData },
  );
  const events = log.data?.pages.flatMap((page) => page.events) ?? [];
  return (
    <Page
      title="Audit log"
      lead="Who did what, newest first."
      actions={
        <Button
          component="a"
          href={`${base}api/audit/export?${toQueryString(readFilters(typed))}`}
          download
          variant="default"
        >
          Export CSV
        </Button>
      }
    >
      <FilterBar params={params} actions={log.data?.pages[0]?.actions ?? []} events={events} />
      <Loaded query={log}>
        {() => (
          <EventTable
            label="Events"
            events={events}
            empty={
              <Empty icon={IconHistory} title="No events match">
                Pick a name from the list, or type it in full. Try fewer filters, or a longer span of days.
              </Empty>
            }
          />
        )}
      </Loaded>
      <LoadMore query={log} />
    </Page>
  );
}
