import { NativeSelect } from "@mantine/core";
import { useState } from "react";
import { $api } from "@/api/client";
import type { Role, User } from "@/api/types";
import type { FormValues } from "@/components/formValues";
import { GroupsField } from "@/components/GroupsField";
import { ROLES, roleOptions } from "@/session/roles";

const abilities: Record<Role, string> = {
  readonly: "Can look at apps, but not change anything in them.",
  user: "Can use the apps that admit them.",
  admin: "Also manages apps and reads the audit log.",
  superadmin: "Also manages people and settings.",
};

/** An account's role and groups. A service account stays below admin, and needs no second factor. */
export function AccessFields({ person, service = person?.service }: { person?: User; service?: boolean }) {
  const [role, setRole] = useState(person?.role ?? "user");
  const { data: settings } = $api.useQuery("get", "/api/settings");
  const needsFactor = ROLES.slice(0, ROLES.indexOf(role) + 1).some(
    (one) => one === settings?.second_factor_from,
  );
  const waits = person && !service && !person.has_second_factor && needsFactor;
  return (
    <>
      <NativeSelect
        name="role"
        label="Role"
        description={`${abilities[role]}${waits ? " It needs a second factor, and a promotion waits until they have set one up." : ""}`}
        data={service ? roleOptions.slice(0, ROLES.indexOf("admin")) : roleOptions}
        value={role}
        onChange={(event) => setRole(ROLES[event.currentTarget.selectedIndex] ?? role)}
      />
      <GroupsField name="groups" description="A new name makes a new group." defaultValue={person?.groups} />
    </>
  );
}

export function readAccess(values: FormValues) {
  return { role: values.oneOf("role", ROLES) ?? "user", groups: values.list("groups") };
}
