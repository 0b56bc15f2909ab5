import { Button, Group, NativeSelect, SimpleGrid, Stack, Text } from "@mantine/core";
import { useState } from "react";
import type { Schemas } from "@/api/types";
import { fieldNames } from "./fields";

type Column = Schemas["ImportColumn"];

interface Props {
  columns: Column[];
  chosen: Record<number, string>;
  /** Nobody can be read until a column is chosen. */
  needed: boolean;
  onChoose: (number: number, field: string) => void;
}

// Without it, a column that waits for a choice would already show the answer "Ignored", which could not then be picked.
const unanswered = { value: "", label: "Choose…", disabled: true };
const options = Object.entries(fieldNames).map(([value, label]) => ({ value, label }));
const title = (column: Column) => column.heading || `Column ${column.number}`;

export function ImportColumns({ columns, chosen, needed, onChoose }: Props) {
  const [open, setOpen] = useState(needed);
  if (needed && !open) setOpen(true);
  const used = columns.filter((column) => column.field !== "ignore");
  return (
    <Stack gap="xs">
      <Group justify="space-between">
        <Text size="sm" fw={600}>
          What each column holds
        </Text>
        {!needed && (
          <Button variant="default" size="xs" aria-expanded={open} onClick={() => setOpen(!open)}>
            {open ? "Hide" : "Change"}
          </Button>
        )}
      </Group>
      {open ? (
        <SimpleGrid cols={{ base: 1, xs: 2, sm: 3 }} verticalSpacing="xs">
          {columns.map((column) => (
            <NativeSelect
              key={column.number}
              label={title(column)}
              description={
                <Text span inherit truncate display="block">
                  {column.samples.join(", ")}
                </Text>
              }
              inputWrapperOrder={["label", "input", "description"]}
              data={column.undecided ? [unanswered, ...options] : options}
              value={chosen[column.number] ?? (column.undecided ? "" : column.field)}
              onChange={(event) => onChoose(column.number, event.currentTarget.value)}
            />
          ))}
        </SimpleGrid>
      ) : (
        <Group gap="lg" style={{ rowGap: 2 }}>
          {used.map((column) => (
            <Text key={column.number} size="sm">
              <Text span inherit c="dimmed">
                {title(column)} →
              </Text>{" "}
              {fieldNames[column.field]}
            </Text>
          ))}
        </Group>
      )}
    </Stack>
  );
}
