import { Alert, Badge, Group, Text } from "@mantine/core";
import { useDebouncedValue } from "@mantine/hooks";
import { keepPreviousData } from "@tanstack/react-query";
import { $api, byCursor } from "@/api/client";
import type { App, Schemas } from "@/api/types";
import { DataTable } from "@/components/DataTable";
import { Described } from "@/components/Described";
import { Loaded } from "@/components/Loaded";
import { LoadMore } from "@/components/LoadMore";
import { AppLink, GroupLinks, PersonLink } from "@/components/links";
import { SearchField } from "@/components/SearchField";
import { Section } from "@/components/Section";
import { Time } from "@/components/Time";
import { useSearchParam } from "@/components/useSearchState";
import { nameOf } from "@/format/person";
import { useHasRole } from "@/session/context";
import { roleNames } from "@/session/roles";
import { LinkedAudience } from "./LinkedAudience";

type Person = Schemas["AppPerson"];

/** Short, so that the refusals beneath it stay near. */
const PAGE = 8;

export function PeopleSection({ app }: { app: App }) {
  const [search, setSearch] = useSearchParam("q");
  const [q] = useDebouncedValue(search.trim(), 200);
  const people = $api.useInfiniteQuery(
    "get",
    "/api/apps/{id}/people",
    { params: { path: { id: app.id }, query: { q, limit: PAGE } } },
    { ...byCursor, placeholderData: keepPreviousData },
  );
  const details = useHasRole("superadmin") && {
    Role: (person: Person) => person.role && roleNames[person.role],
    Groups: (person: Person) => <GroupLinks names={person.groups ?? []} />,
  };

  return (
    <Section
      title="Who may enter"
      lead={
        <>
          <LinkedAudience of={app} />
          <br />
          {app.rules.length > 0 && "Rules ask more for some paths. "}
          <AppLink id={app.id} section="entry">
            Change the requirements
          </AppLink>
        </>
      }
      wide
    >
      {app.mode === "observe" && app.url && (
        <Alert role="note" color="yellow" p="xs">
          While this app is only observed, the gate lets everyone else through as well.
        </Alert>
      )}
      <SearchField
        aria-label="Search who may enter"
        placeholder="Search by name"
        maw="20rem"
        value={search}
        onChange={setSearch}
      />
      <Loaded query={people}>
        {({ pages }) => (
          <DataTable
            label="Who may enter"
            rows={pages.flatMap((page) => page.users)}
            rowKey={(person) => person.id}
            columns={{ Person: (person) => identity(app, person), ...details }}
            empty={<Text size="sm">{q ? "Nobody of that name may enter." : "Nobody may enter yet."}</Text>}
          />
        )}
      </Loaded>
      <LoadMore query={people} />
    </Section>
  );
}

function identity(app: App, person: Person) {
  return (
    <Group gap="xs">
      <Described name={<PersonLink id={person.id}>{nameOf(person)}</PersonLink>}>
        {person.display_name && person.username}
      </Described>
      {person.service && <Badge>Service account</Badge>}
      {person.expires_at && (
        <Badge color="yellow">
          Expires <Time at={person.expires_at} />
        </Badge>
      )}
      {app.second_factor && person.has_second_factor === false && !person.service && (
        <Badge color="yellow">Must set up a second factor</Badge>
      )}
    </Group>
  );
}
