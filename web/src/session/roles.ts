import type { Role } from "@/api/types";

export const ROLES = ["readonly", "user", "admin", "superadmin"] as const satisfies Role[];

export const roleNames: Record<Role, string> = {
  readonly: "Read-only",
  user: "User",
  admin: "Admin",
  superadmin: "Superadmin",
};

export const roleOptions = ROLES.map((role) => ({ value: role, label: roleNames[role] }));

export const atLeast = (role: Role, minimum: Role) => ROLES.indexOf(role) >= ROLES.indexOf(minimum);
