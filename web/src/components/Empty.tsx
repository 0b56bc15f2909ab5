import { EmptyState, Paper } from "@mantine/core";
import type { Icon } from "@tabler/icons-react";
import type { ReactNode } from "react";

export function Empty({ icon: Icon, title, children }: { icon: Icon; title: string; children?: ReactNode }) {
  return (
    <Paper bd="1px solid var(--line)" px="md" py={48}>
      <EmptyState variant="light" icon={<Icon aria-hidden />} title={title} description={children} />
    </Paper>
  );
}
