import { Group, TextInput } from "@mantine/core";
import { useDebouncedState } from "@mantine/hooks";
import { IconSearch } from "@tabler/icons-react";
import { keepPreviousData } from "@tanstack/react-query";
import type { ComponentType } from "react";
import { $api, byCursor } from "@/api/client";
import type { User } from "@/api/types";
import type { AccountDialogProps } from "@/components/accountDialog";
import { Badges } from "@/components/Badges";
import { DataTable } from "@/components/DataTable";
import { Described } from "@/components/Described";
import { Empty } from "@/components/Empty";
import { Loaded } from "@/components/Loaded";
import { LoadMore } from "@/components/LoadMore";
import { PersonAvatar } from "@/components/PersonAvatar";
import { Time } from "@/components/Time";
import { nameOf } from "@/format/person";
import { roleNames } from "@/session/roles";
import { PersonActions } from "./PersonActions";
import { PersonStatus } from "./PersonStatus";
import { ServiceActions } from "./ServiceActions";

export function PeopleList({ KeysDialog }: { KeysDialog: ComponentType<AccountDialogProps> }) {
  const [q, search] = useDebouncedState("", 200);
  const people = $api.useInfiniteQuery(
    "get",
    "/api/users",
    { params: { query: { q } } },
    { ...byCursor, placeholderData: keepPreviousData },
  );
  return (
    <>
      <TextInput
        type="search"
        aria-label="Search people"
        placeholder="Search by name, username or email"
        leftSection={<IconSearch size={16} aria-hidden />}
        maw="24rem"
        onChange={(event) => search(event.currentTarget.value.trim())}
      />
      <Loaded query={people}>
        {({ pages }) => (
          <DataTable
            label="People"
            rows={pages.flatMap((page) => page.users)}
            rowKey={(person) => person.id}
            columns={{
              Person: identity,
              Role: (person) => <span style={{ whiteSpace: "nowrap" }}>{roleNames[person.role]}</span>,
              Groups: (person) => <Badges labels={person.groups} />,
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
                Try the beginning of a name, a username or an email.
              </Empty>
            }
          />
        )}
      </Loaded>
      <LoadMore query={people} />
    </>
  );
}

function identity(person: User) {
  const others = new Set([person.username, person.email].filter((name) => name && name !== nameOf(person)));
  return (
    <Group gap="sm" wrap="nowrap">
      <PersonAvatar person={person} />
      <Described name={nameOf(person)}>{[...others].join(" · ")}</Described>
    </Group>
  );
}
