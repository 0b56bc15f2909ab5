import { NativeSelect, SimpleGrid, TextInput } from "@mantine/core";
import { formValues } from "@/components/formValues";
import { verbatim } from "@/components/TextField";
import { type Filters, readFilters } from "./filters";

const outcomes = [
  { value: "", label: "Any" },
  { value: "success", label: "Success" },
  { value: "failure", label: "Failure" },
];

export function FilterBar({
  actions,
  onChange,
}: {
  actions: string[];
  onChange: (filters: Filters) => void;
}) {
  return (
    <form
      aria-label="Filters"
      onChange={(event) => onChange(readFilters(formValues(new FormData(event.currentTarget))))}
    >
      <SimpleGrid cols={{ base: 2, sm: 3, lg: 6 }} spacing="xs">
        <NativeSelect name="action" label="Action" data={[{ value: "", label: "Any" }, ...actions]} />
        <NativeSelect name="outcome" label="Outcome" data={outcomes} />
        <TextInput name="actor" label="Who" placeholder="Whole username" {...verbatim} />
        <TextInput name="target" label="Target" placeholder="Whole name" {...verbatim} />
        <TextInput name="from" label="From" type="date" max="9998-12-31" />
        <TextInput name="to" label="To" type="date" max="9998-12-31" />
      </SimpleGrid>
    </form>
  );
}
