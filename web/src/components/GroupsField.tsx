import { TagsInput, type TagsInputProps } from "@mantine/core";
import { $api } from "@/api/client";
import { useFieldProblem } from "./Form";

/** Picks groups by name, suggesting those that exist. It submits them separated by commas. */
export function GroupsField(props: TagsInputProps & { name: string }) {
  const { data } = $api.useQuery("get", "/api/groups");
  return (
    <TagsInput
      label="Groups"
      placeholder="Type a name, then Enter"
      data={data?.groups.map((group) => group.name)}
      limit={8}
      error={useFieldProblem(props.name)}
      // A portal would land behind a dialog; opening on focus would cover the fields below.
      comboboxProps={{ withinPortal: false, floatingStrategy: "fixed", shadow: "md" }}
      openOnFocus={false}
      {...props}
    />
  );
}
