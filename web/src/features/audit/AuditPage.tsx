import { Button } from "@mantine/core";
import { useDebouncedState } from "@mantine/hooks";
import { keepPreviousData } from "@tanstack/react-query";
import { base } from "@/api/base";
import { $api, byCursor } from "@/api/client";
import { Loaded } from "@/components/Loaded";
import { LoadMore } from "@/components/LoadMore";
import { Page } from "@/components/Page";
import { EventTable } from "./EventTable";
import { FilterBar } from "./FilterBar";
import { type Filters, toQueryString } from "./filters";

export function AuditPage() {
  const [filters, setFilters] = useDebouncedState<Filters>({}, 200);
  const log = $api.useInfiniteQuery(
    "get",
    "/api/audit",
    { params: { query: filters } },
    { ...byCursor, placeholderData: keepPreviousData },
  );
  return (
    <Page
      title="Audit log"
      lead="Who did what, newest first."
      actions={
        <Button
          component="a"
          href={`${base}api/audit/export?${toQueryString(filters)}`}
          download
          variant="default"
        >
          Export CSV
        </Button>
      }
    >
      <FilterBar actions={log.data?.pages[0]?.actions ?? []} onChange={setFilters} />
      <Loaded query={log}>
        {({ pages }) => <EventTable events={pages.flatMap((page) => page.events)} />}
      </Loaded>
      <LoadMore query={log} />
    </Page>
  );
}
