import { IconSearch } from "@tabler/icons-react";
import { keepPreviousData } from "@tanstack/react-query";
import type { ComponentType } from "react";
import { $api, byCursor } from "@/api/client";
import type { AccountDialogProps } from "@/components/accountDialog";
import { DataTable } from "@/components/DataTable";
import { Empty } from "@/components/Empty";
import { Loaded } from "@/components/Loaded";
import { LoadMore } from "@/components/LoadMore";
import { GroupLinks } from "@/components/links";
import { RowDialogs } from "@/components/RowMenu";
import { SelectablePerson, SelectionBar } from "@/components/SelectablePerson";
import { Time } from "@/components/Time";
import { useSelection } from "@/components/useSelection";
import { roleNames } from "@/session/roles";
import { BulkActions } from "./BulkActions";
import { usePeopleFilters } from "./PeopleFilters";
import { PersonActions } from "./PersonActions";
import { PersonStatus } from "./PersonStatus";
import { ServiceActions } from "./ServiceActions";

export function PeopleList({ KeysDialog }: { KeysDialog: ComponentType<AccountDialogProps> }) {
  const { query, fields } = usePeopleFilters();
  const people = $api.useInfiniteQuery(
    "get",
    "/api/users",
    { params: { query } },
    { ...byCursor, placeholderData: keepPreviousData },
  );
  const rows = people.data?.pages.flatMap((page) => page.users) ?? [];
  const selection = useSelection(rows);
  return (
    <>
      {fields}
      <SelectionBar selection={selection}>
        <BulkActions selection={selection} />
      </SelectionBar>
      <RowDialogs>
        <Loaded query={people}>
          {() => (
            <DataTable
              label="People"
              rows={rows}
              rowKey={(person) => person.id}
              columns={{
                Person: (person) => <SelectablePerson person={person} selection={selection} />,
                Role: (person) => <span style={{ whiteSpace: "nowrap" }}>{roleNames[person.role]}</span>,
                Groups: (person) => <GroupLinks names={person.groups} />,
                Status: (person) => <PersonStatus person={person} />,
                "Last sign-in": (person) => (person.service ? null : <Time at={person.last_login_at} />),
              }}
              actions={(person) =>
                person.service ? (
                  <ServiceActions account={person} KeysDialog={KeysDialog} />
                ) : (
                  <PersonActions person={person} />
                )
              }
              empty={
                <Empty icon={IconSearch} title="Nobody matches">
                  Try fewer filters, or the beginning of a name, a username or an email.
                </Empty>
              }
            />
          )}
        </Loaded>
      </RowDialogs>
      <LoadMore query={people} />
    </>
  );
}
