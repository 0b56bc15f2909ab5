import { Alert, List } from "@mantine/core";
import type { Schemas } from "@/api/types";

/** What a password reset left in place, any of which an intruder could have added. */
export function RemainingWays({ ways }: { ways: Schemas["WayIn"][] }) {
  if (ways.length === 0) return null;
  return (
    <Alert color="yellow" title="These still work">
      <List size="sm" listStyleType="disc" mb="xs">
        {ways.map(({ description }) => (
          <List.Item key={description}>{description}</List.Item>
        ))}
      </List>
      If someone else may have used the account, choose <b>Reset all access</b> in this person's menu.
    </Alert>
  );
}
