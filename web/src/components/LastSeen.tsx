import { Text } from "@mantine/core";
import { count } from "@/format/count";
import { Time } from "./Time";

/** When something last happened and, if more than once, how often. */
export function LastSeen({ of: seen }: { of: { last_seen_at: string; count: number } }) {
  return (
    <div>
      <Time at={seen.last_seen_at} />
      {seen.count > 1 && (
        <Text size="xs" c="dimmed">
          {count(seen.count, "time")}
        </Text>
      )}
    </div>
  );
}
