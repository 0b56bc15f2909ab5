import { Stack, Text } from "@mantine/core";
import type { User } from "@/api/types";
import { outsideGroups, useSourceName } from "@/session/sources";
import { Badges } from "./Badges";

/** The groups that the directory or a provider gives someone, which cannot be changed here. */
export function OutsideGroups({ person }: { person: Pick<User, "group_sources"> }) {
  const sourceName = useSourceName();
  return outsideGroups(person).map(([source, groups]) => (
    <Stack key={source} gap={4}>
      <div>
        <Text size="sm" fw={600}>
          Groups from {sourceName(source)}
        </Text>
        <Text size="xs" c="dimmed">
          Managed there.
        </Text>
      </div>
      <Badges labels={groups} />
    </Stack>
  ));
}
