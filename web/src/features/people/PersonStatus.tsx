import { Badge, Group, Text } from "@mantine/core";
import type { User } from "@/api/types";
import { Time } from "@/components/Time";
import { useSourceName } from "@/session/sources";

export function PersonStatus({ person, inline }: { person: User; inline?: boolean }) {
  const sourceName = useSourceName();
  const note = origin(person, sourceName(person.source));
  return (
    <Group gap={4} maw={inline ? undefined : "11rem"}>
      {status(person)}
      {person.expires_at && person.active && !person.expired && (
        <Badge color="yellow">
          Expires <Time at={person.expires_at} />
        </Badge>
      )}
      {person.service && <Badge miw="max-content">Service account</Badge>}
      {person.has_second_factor && <Badge color="gray">Second factor</Badge>}
      {note && (
        <Text size="xs" c="dimmed" w={inline ? undefined : "100%"}>
          {note}
        </Text>
      )}
    </Group>
  );
}

function origin(person: User, source: string): string | undefined {
  if (person.source === "local") return undefined;
  if (!person.active && person.disabled_by_sync) return "Disabled by the directory";
  return person.active && person.paused ? `Until they sign in with ${source}` : `From ${source}`;
}

function status(person: User) {
  if (!person.active) return <Badge color="red">Disabled</Badge>;
  if (person.expired) return <Badge color="red">Expired</Badge>;
  if (person.paused) return <Badge color="yellow">Paused</Badge>;
  if (person.locked) return <Badge color="yellow">Locked</Badge>;
  if (person.password_expires_at && Date.parse(person.password_expires_at) <= Date.now())
    return <Badge color="yellow">Password expired</Badge>;
  if (person.password_change_required) return <Badge miw="max-content">Temporary password</Badge>;
  return <Badge color="green">Active</Badge>;
}
