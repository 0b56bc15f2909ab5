import { Badge } from "@mantine/core";
import type { App } from "@/api/types";

export function ModeBadge({ mode }: Pick<App, "mode">) {
  return mode === "enforce" ? (
    <Badge color="green">Enforcing</Badge>
  ) : (
    <Badge color="yellow">Observing</Badge>
  );
}
