import { Checkbox, Group } from "@mantine/core";
import type { ReactNode } from "react";
import type { User } from "@/api/types";
import { nameOf } from "@/format/person";
import { Described } from "./Described";
import { PersonLink } from "./links";
import { PersonAvatar } from "./PersonAvatar";
import type { Selection } from "./useSelection";

/** The cell that names someone in a list of people. */
export function SelectablePerson({ person, selection }: { person: User; selection: Selection<User> }) {
  const name = nameOf(person);
  const inEmail = person.email.startsWith(`${person.username}@`);
  const others = new Set(
    [!inEmail && person.username, person.email].filter((other) => other && other !== name),
  );
  return (
    <Group gap="sm" wrap="nowrap">
      <Checkbox
        aria-label={`Select ${name}`}
        checked={selection.has(person.id)}
        onChange={() => selection.toggle(person.id)}
      />
      <PersonAvatar person={person} />
      <Described name={<PersonLink id={person.id}>{name}</PersonLink>}>{[...others].join(" · ")}</Described>
    </Group>
  );
}

/** Stands above such a list, with what can be done to those who are selected. */
export function SelectionBar({ selection, children }: { selection: Selection<User>; children: ReactNode }) {
  const { chosen, total } = selection;
  return (
    // Never removed, as it holds the dialog that may just have emptied the list.
    <Group justify="space-between" pl={17} mb={-8}>
      <Checkbox
        aria-label="Select all shown"
        label={chosen.length > 0 ? `${chosen.length} selected` : "Select all shown"}
        disabled={total === 0}
        checked={total > 0 && chosen.length === total}
        indeterminate={chosen.length > 0 && chosen.length < total}
        onChange={selection.toggleAll}
      />
      {children}
    </Group>
  );
}
