import { Badge, Button, Group, Text } from "@mantine/core";
import { useDebouncedValue } from "@mantine/hooks";
import { keepPreviousData } from "@tanstack/react-query";
import { useState } from "react";
import { $api, byCursor, byId } from "@/api/client";
import type { Schemas, User } from "@/api/types";
import { BulkDialog } from "@/components/BulkDialog";
import { DataTable } from "@/components/DataTable";
import { DialogButton } from "@/components/DialogButton";
import { Loaded } from "@/components/Loaded";
import { LoadMore } from "@/components/LoadMore";
import { SearchField } from "@/components/SearchField";
import { Section } from "@/components/Section";
import { SelectablePerson, SelectionBar } from "@/components/SelectablePerson";
import { useSearchParam } from "@/components/useSearchState";
import { useSelection } from "@/components/useSelection";
import { count } from "@/format/count";
import { roleNames } from "@/session/roles";
import { useSourceName } from "@/session/sources";
import { AddMembersDialog } from "./AddMembersDialog";

export function MembersSection({ group }: { group: Schemas["Group"] }) {
  const [search, setSearch] = useSearchParam("q");
  const [q] = useDebouncedValue(search.trim(), 200);
  const members = $api.useInfiniteQuery(
    "get",
    "/api/users",
    { params: { query: { group: group.id, q } } },
    { ...byCursor, placeholderData: keepPreviousData },
  );
  const change = $api.useMutation("post", "/api/groups/{id}/members");
  const rows = members.data?.pages.flatMap((page) => page.users) ?? [];
  const selection = useSelection(rows);
  const [leaving, setLeaving] = useState<User[]>();
  const sourceName = useSourceName();
  const through = (person: User) =>
    (person.group_sources?.[group.name] ?? ["local"])
      .map((source) => (source === "local" ? "added here" : `from ${sourceName(source)}`))
      .join(", ");

  return (
    <Section title="Members" wide>
      <Group justify="space-between">
        <SearchField
          aria-label="Search members"
          placeholder="Search members"
          flex="0 1 20rem"
          value={search}
          onChange={setSearch}
        />
        <DialogButton label="Add members">
          {(close) => <AddMembersDialog group={group} onClose={close} />}
        </DialogButton>
      </Group>
      {rows.length > 0 && (
        <SelectionBar selection={selection}>
          <Button
            variant="default"
            disabled={selection.chosen.length === 0}
            onClick={() => setLeaving(selection.chosen)}
          >
            Remove
          </Button>
        </SelectionBar>
      )}
      <Loaded query={members}>
        {() => (
          <DataTable
            label="Members"
            rows={rows}
            rowKey={(person) => person.id}
            columns={{
              Person: (person) => <SelectablePerson person={person} selection={selection} />,
              Role: role,
              ...(group.sources?.length ? { Membership: through } : {}),
            }}
            empty={<Text size="sm">{q ? "No member matches." : "Nobody is in it yet."}</Text>}
          />
        )}
      </Loaded>
      <LoadMore query={members} />
      {leaving && (
        <BulkDialog
          title={`Remove ${count(leaving.length, "person", "people")} from ${group.name}?`}
          people={leaving}
          submitLabel="Remove"
          danger
          send={(remove) => change.mutateAsync({ ...byId(group.id), body: { remove } })}
          onDone={selection.clear}
          onClose={() => setLeaving(undefined)}
        >
          <Text size="sm">They lose at once whatever only this group opens for them.</Text>
        </BulkDialog>
      )}
    </Section>
  );
}

function role(person: User) {
  return (
    <Group gap="xs">
      {roleNames[person.role]}
      {(!person.active || person.expired) && (
        <Badge color="red">{person.active ? "Expired" : "Disabled"}</Badge>
      )}
    </Group>
  );
}
