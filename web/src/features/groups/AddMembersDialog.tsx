import { Checkbox, Stack, Text } from "@mantine/core";
import { useDebouncedValue } from "@mantine/hooks";
import { keepPreviousData } from "@tanstack/react-query";
import { useState } from "react";
import { $api, byCursor, byId } from "@/api/client";
import type { Schemas, User } from "@/api/types";
import { BulkDialog } from "@/components/BulkDialog";
import { Loaded } from "@/components/Loaded";
import { LoadMore } from "@/components/LoadMore";
import { SearchField } from "@/components/SearchField";
import { count } from "@/format/count";
import { nameOf } from "@/format/person";

/** Those who are ticked stay so from one search to the next. */
export function AddMembersDialog({ group, onClose }: { group: Schemas["Group"]; onClose: () => void }) {
  const [search, setSearch] = useState("");
  const [q] = useDebouncedValue(search.trim(), 200);
  const [chosen, setChosen] = useState<User[]>([]);
  const people = $api.useInfiniteQuery(
    "get",
    "/api/users",
    { params: { query: { q } } },
    { ...byCursor, placeholderData: keepPreviousData },
  );
  const change = $api.useMutation("post", "/api/groups/{id}/members");
  const outsiders =
    people.data?.pages
      .flatMap((page) => page.users)
      .filter((person) => !person.groups.includes(group.name)) ?? [];
  const isChosen = (person: User) => chosen.some(({ id }) => id === person.id);

  return (
    <BulkDialog
      title={`Add members to ${group.name}`}
      people={chosen}
      submitLabel={chosen.length > 0 ? `Add ${count(chosen.length, "person", "people")}` : "Add"}
      picker={
        <>
          <SearchField
            aria-label="Search people"
            placeholder="Name, username or email"
            data-autofocus
            value={search}
            onChange={setSearch}
            onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
          />
          <Stack gap="sm" h="min(18rem, 40dvh)" p={4} style={{ overflowY: "auto" }}>
            <Loaded query={people}>
              {() =>
                outsiders.map((person) => (
                  <Checkbox
                    key={person.id}
                    label={nameOf(person)}
                    description={person.display_name && person.username}
                    style={{ overflowWrap: "anywhere" }}
                    checked={isChosen(person)}
                    onChange={() =>
                      setChosen(
                        isChosen(person) ? chosen.filter(({ id }) => id !== person.id) : [...chosen, person],
                      )
                    }
                  />
                ))
              }
            </Loaded>
            {people.data && outsiders.length === 0 && !people.hasNextPage && (
              <Text size="sm">{q ? "Nobody outside the group matches." : "Everyone is in it."}</Text>
            )}
            <div>
              <LoadMore query={people} />
            </div>
          </Stack>
        </>
      }
      send={(add) => change.mutateAsync({ ...byId(group.id), body: { add } })}
      onClose={onClose}
    />
  );
}
