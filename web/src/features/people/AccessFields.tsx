import { NativeSelect } from "@mantine/core";
import { useState } from "react";
import { $api } from "@/api/client";
import type { Role, User } from "@/api/types";
import type { FormValues } from "@/components/formValues";
import { GroupsField } from "@/components/GroupsField";
import { OutsideGroups } from "@/components/OutsideGroups";
import { ROLES, roleOptions } from "@/session/roles";
import { isSynced, localGroups, outsideGroups } from "@/session/sources";

export const abilities: Record<Role, string> = {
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
  const managed = useRoleIsManaged(person);
  const offered = managed
    ? roleOptions.filter(({ value }) => value === person?.role || value === "superadmin")
    : roleOptions;
  const notes = [
    abilities[role],
    waits && "It needs a second factor, and a promotion waits until they have set one up.",
    managed &&
      role !== "superadmin" &&
      "Their groups in the directory decide it, unless you make them a superadmin.",
    person?.source === "directory" &&
      role === "superadmin" &&
      "A sync never changes or disables a superadmin, even one who has left.",
  ];
  const hasOutside = person && outsideGroups(person).length > 0;
  return (
    <>
      <NativeSelect
        name="role"
        label="Role"
        description={notes.filter(Boolean).join(" ")}
        data={service ? roleOptions.slice(0, ROLES.indexOf("admin")) : offered}
        value={role}
        onChange={(event) => setRole(offered[event.currentTarget.selectedIndex]?.value ?? role)}
      />
      {person && <OutsideGroups person={person} />}
      <GroupsField
        name="groups"
        label={hasOutside ? "Groups given here" : "Groups"}
        defaultValue={person && localGroups(person)}
      />
    </>
  );
}

function useRoleIsManaged(person?: User): boolean {
  const enabled = person !== undefined && isSynced(person);
  const { data } = $api.useQuery("get", "/api/settings/directory", {}, { enabled });
  return enabled && Object.keys(data?.role_groups ?? {}).length > 0;
}

export function readAccess(values: FormValues) {
  return { role: values.oneOf("role", ROLES) ?? "user", groups: values.list("groups") };
}
