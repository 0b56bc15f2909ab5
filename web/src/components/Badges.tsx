import { Badge, Group } from "@mantine/core";

export function Badges({ labels }: { labels: string[] }) {
  if (labels.length === 0) return null;
  return (
    <Group gap={4}>
      {labels.map((label) => (
        <Badge key={label} color="gray">
          {label}
        </Badge>
      ))}
    </Group>
  );
}
