import { Autocomplete, type AutocompleteProps, Text } from "@mantine/core";
import { verbatim } from "./TextField";

export interface Suggestion {
  value: string;
  /** A quieter line that says who or what it is. */
  note?: string;
}

/** A text field that offers the suggestions as they are given, so the caller does the searching. */
export function SuggestField({ suggestions, ...field }: AutocompleteProps & { suggestions: Suggestion[] }) {
  const notes = new Map(suggestions.toReversed().map(({ value, note }) => [value, note]));
  return (
    <Autocomplete
      data={[...new Set(suggestions.map(({ value }) => value))]}
      filter={({ options }) => options}
      limit={8}
      withScrollArea={false}
      renderOption={({ option: { value } }) => (
        <div>
          {value}
          <Text size="xs" opacity={0.8}>
            {notes.get(value)}
          </Text>
        </div>
      )}
      // In place, so that the list stays inside its landmark.
      comboboxProps={{
        withinPortal: false,
        floatingStrategy: "fixed",
        shadow: "md",
        width: 240,
        position: "bottom-start",
      }}
      styles={{ option: { overflowWrap: "anywhere" } }}
      {...verbatim}
      {...field}
    />
  );
}
