import { Group, Stack } from "@mantine/core";
import type { User } from "@/api/types";
import { GroupLinks } from "@/components/links";
import { Time } from "@/components/Time";
import { nameOf } from "@/format/person";
import { roleNames } from "@/session/roles";
import { PersonStatus } from "./PersonStatus";

export function PersonSummary({ person }: { person: User }) {
  const names = new Set([person.username, person.email].filter((name) => name && name !== nameOf(person)));
  return (
    <Stack gap={6}>
      <div style={{ overflowWrap: "anywhere" }}>
        {[...names, roleNames[person.role]].join(" · ")}
        {!person.service &&
          (person.last_login_at ? (
            <>
              {" "}
              · Signed in <Time at={person.last_login_at} />
            </>
          ) : (
            " · Never signed in"
          ))}
      </div>
      <Group gap="xs">
        <PersonStatus person={person} inline />
        <GroupLinks names={person.groups} />
      </Group>
    </Stack>
  );
}
