import { SimpleGrid, Text } from "@mantine/core";
import type { Schemas } from "@/api/types";
import { Folded } from "@/components/Folded";
import type { FormValues } from "@/components/formValues";
import { TextField, verbatim } from "@/components/TextField";
import { type Kind, kinds } from "./kinds";

const filters = [
  ["disabled_filter", "Filter for disabled people"],
  ["group_filter", "Group filter"],
] as const;

const attributes = [
  ["id_attribute", "ID attribute"],
  ["username_attribute", "Username attribute"],
  ["email_attribute", "Email attribute"],
  ["name_attribute", "Name attribute"],
  ["group_name_attribute", "Group name attribute"],
  ["member_attribute", "Member attribute"],
] as const;

const overrides = [...filters, ...attributes];

/** Who is read, and how. An empty override shows what the kind gives. */
export function SearchFields({ kind, directory }: { kind: Kind; directory: Schemas["Directory"] }) {
  const defaults = directory.kinds.find((one) => one.kind === kind);
  const overridden = directory.group_base_dn !== "" || overrides.some(([name]) => directory[name]);
  const override = ([name, label]: (typeof overrides)[number]) => (
    <TextField
      key={name}
      name={name}
      label={label}
      placeholder={defaults?.[name]}
      defaultValue={directory[name]}
      {...verbatim}
    />
  );
  return (
    <>
      <TextField
        name="base_dn"
        label="Base DN"
        description="People and groups are looked for under this."
        placeholder={kinds[kind].baseDn}
        defaultValue={directory.base_dn}
        required
        {...verbatim}
      />
      <TextField
        name="user_filter"
        label="User filter (optional)"
        description="Everyone who matches gets an account, the directory’s own administrator and service accounts included. Someone who stops matching is disabled."
        placeholder={defaults?.user_filter}
        defaultValue={directory.user_filter}
        {...verbatim}
      />
      <Folded label="Other filters and attributes" startOpen={overridden}>
        <Text size="sm" c="dimmed">
          Leave a field empty to use what it shows, which suits {kinds[kind].name}.
        </Text>
        <TextField
          name="group_base_dn"
          label="Where groups are"
          placeholder="The base DN"
          defaultValue={directory.group_base_dn}
          {...verbatim}
        />
        {filters.map(override)}
        <SimpleGrid cols={{ base: 1, sm: 2 }}>{attributes.map(override)}</SimpleGrid>
      </Folded>
    </>
  );
}

export function readSearch(values: FormValues): Schemas["DirectoryRequest"] {
  const names = ["base_dn", "user_filter", "group_base_dn", ...overrides.map(([name]) => name)];
  return Object.fromEntries(names.map((name) => [name, values.text(name)]));
}
