import { Text } from "@mantine/core";
import type { ReactNode } from "react";

/** A name with a quieter line beneath it. */
export function Described({ name, children }: { name: ReactNode; children?: ReactNode }) {
  return (
    <div>
      <Text component="div" size="sm" fw={600}>
        {name}
      </Text>
      {children && (
        <Text component="div" size="xs" c="dimmed">
          {children}
        </Text>
      )}
    </div>
  );
}
