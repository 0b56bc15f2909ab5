import { NativeSelect, Text, Title } from "@mantine/core";
import type { Schemas } from "@/api/types";
import type { FormValues } from "@/components/formValues";
import { LinesField } from "@/components/LinesField";
import { ROLES, roleOptions } from "@/session/roles";

const roles = roleOptions.filter(({ value }) => value !== "superadmin");

export function RoleFields({ directory }: { directory: Schemas["Directory"] }) {
  return (
    <>
      <div>
        <Title order={3}>Roles</Title>
        <Text size="sm" c="dimmed">
          Name the directory’s groups that give each role, one name or DN on each line. The highest role wins.
          Leave all three empty to set roles under People.
        </Text>
      </div>
      {roles.map(({ value, label }) => (
        <LinesField
          key={value}
          name={`role_groups.${value}`}
          label={`${label} groups`}
          rows={2}
          lines={directory.role_groups[value] ?? []}
        />
      ))}
      <NativeSelect
        name="default_role"
        label="Default role"
        description="For someone in none of those groups, and for every newcomer while none are named."
        data={roles}
        defaultValue={directory.default_role}
      />
    </>
  );
}

export function readRoles(values: FormValues) {
  // By lines, as a DN has commas.
  const lists = roles.map(({ value }) => [value, values.list(`role_groups.${value}`, "\n")] as const);
  return {
    role_groups: Object.fromEntries(lists.filter(([, groups]) => groups.length > 0)),
    default_role: values.oneOf("default_role", ROLES),
  };
}
