import type { Role } from "@/api/types";
import { ROLES } from "@/session/roles";

const audiences: Record<Role, string> = {
  readonly: "Anyone signed in",
  user: "Users and above",
  admin: "Admins and above",
  superadmin: "Superadmins",
};

export const audienceOptions = ROLES.map((role) => ({ value: role, label: audiences[role] }));

export interface Audience {
  min_role?: Role;
  groups?: string[];
  networks?: string[];
  second_factor?: boolean;
}

/** The words that stand before and after the names of an audience's groups. */
export function aroundGroups({ min_role = "readonly", groups = [], networks = [], second_factor }: Audience) {
  const who = min_role === "readonly" && groups.length > 0 ? "Anyone" : audiences[min_role];
  const from = networks.length > 0 ? `, from ${networks.join(" or ")}` : "";
  return {
    before: groups.length > 0 ? `${who} in ` : who,
    after: from + (second_factor ? ", with a second factor" : ""),
  };
}

/** Whom an app or a rule admits, in words. */
export function describeAudience(audience: Audience): string {
  const { before, after } = aroundGroups(audience);
  return before + (audience.groups ?? []).join(" or ") + after;
}
