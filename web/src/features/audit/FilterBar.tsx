import { Button, NativeSelect, SimpleGrid, TextInput } from "@mantine/core";
import type { ChangeEvent } from "react";
import { SuggestField, type Suggestion } from "@/components/SuggestField";
import { useApps } from "@/components/useApps";
import { useGroups } from "@/components/useGroups";
import { usePeopleSearch } from "@/components/usePeopleSearch";
import { PersonFilter } from "./PersonFilter";
import { actionLabel, type Event } from "./sentences";
import type { FilterParams } from "./useFilterParams";

const any = { value: "", label: "Any" };
const outcomes = [any, { value: "success", label: "Success" }, { value: "failure", label: "Failure" }];

interface Props {
  params: FilterParams;
  actions: string[];
  /** Those on screen, whose names are suggested too. */
  events: Event[];
}

type Param = FilterParams["action"];

export function FilterBar({ params, actions, events }: Props) {
  const all = Object.values(params);
  const choices = actions
    .map((value) => ({ value, label: actionLabel(value) }))
    .toSorted((one, other) => one.label.localeCompare(other.label));
  const targets = [
    ...(useApps() ?? []).map(({ name }) => ({ value: name, note: "App" })),
    ...(useGroups() ?? []).map(({ name }) => ({ value: name, note: "Group" })),
    ...events.map((event) => ({ value: event.target_name })),
  ];
  const [userId, setUserId] = params.user_id;
  return (
    <SimpleGrid component="search" aria-label="Filters" cols={{ base: 2, md: 4 }} spacing="xs">
      <NativeSelect label="Action" data={[any, ...choices]} {...bound(params.action)} />
      <NativeSelect label="Outcome" data={outcomes} {...bound(params.outcome)} />
      <TextInput label="From" type="date" max="9998-12-31" {...bound(params.from)} />
      <TextInput label="To" type="date" max="9998-12-31" {...bound(params.to)} />
      <PersonFilter userId={userId} onChange={setUserId} events={events} />
      <NameFilter
        label="Done by"
        placeholder="Anyone"
        param={params.actor}
        others={events.map((event) => ({ value: event.actor_name }))}
      />
      <NameFilter label="Done to" placeholder="Anything" param={params.target} others={targets} />
      {all.some(([value]) => value) && (
        <Button
          variant="subtle"
          mt="auto"
          onClick={() => {
            for (const [, set] of all) set("");
          }}
        >
          Clear filters
        </Button>
      )}
    </SimpleGrid>
  );
}

function bound([value, set]: Param) {
  return { value, onChange: (event: ChangeEvent<{ value: string }>) => set(event.currentTarget.value) };
}

interface NameProps {
  label: string;
  placeholder: string;
  param: Param;
  /** What to suggest beside people. */
  others: Suggestion[];
}

/** Takes any name, as the log outlives what it names. */
function NameFilter({ param: [value, set], others, ...field }: NameProps) {
  const people = usePeopleSearch(value).map((person) => ({
    value: person.username,
    note: person.display_name,
  }));
  const sought = value.trim().toLowerCase();
  const matching = others.filter((other) => other.value !== "" && other.value.toLowerCase().includes(sought));
  return <SuggestField value={value} onChange={set} suggestions={[...matching, ...people]} {...field} />;
}
