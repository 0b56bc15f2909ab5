import { TagsInput, type TagsInputProps } from "@mantine/core";
import { useState } from "react";
import { $api } from "@/api/client";
import { useFieldProblem } from "./Form";

/** Picks groups by name, suggesting those that exist. It submits them separated by commas. */
export function GroupsField(props: TagsInputProps & { name: string }) {
  const { data } = $api.useQuery("get", "/api/groups");
  const [typed, setTyped] = useState("");
  return (
    <TagsInput
      label="Groups"
      placeholder="Type a name, then Enter"
      data={data?.groups.map((group) => group.name)}
      limit={8}
      error={useFieldProblem(props.name)}
      // A portal would land behind a dialog.
      comboboxProps={{ withinPortal: false, floatingStrategy: "fixed", shadow: "md" }}
      // Only while typing: otherwise the list would stay over the buttons below.
      dropdownOpened={typed !== ""}
      searchValue={typed}
      onSearchChange={setTyped}
      {...props}
    />
  );
}
