import type { Role } from "@/api/types";
import { ROLES } from "@/session/roles";

const audiences: Record<Role, string> = {
  readonly: "Anyone signed in",
  user: "Users and above",
  admin: "Admins and above",
  superadmin: "Superadmins",
};

export const audienceOptions = ROLES.map((role) => ({ value: role, label: audiences[role] }));

/** Whom an app or a rule admits, in words. */
export function describeAudience({
  min_role = "readonly",
  groups = [],
}: {
  min_role?: Role;
  groups?: string[];
}): string {
  if (groups.length === 0) return audiences[min_role];
  return `${min_role === "readonly" ? "Anyone" : audiences[min_role]} in ${groups.join(" or ")}`;
}
