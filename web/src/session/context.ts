import { type Context, createContext, use } from "react";
import type { Me, Role, Schemas } from "@/api/types";

export const MeContext = createContext<Me | null>(null);
export const OptionsContext = createContext<Schemas["Options"] | null>(null);

function useProvided<T>(context: Context<T | null>): T {
  const value = use(context);
  if (!value) throw new Error("This component must be rendered inside AuthGate.");
  return value;
}

/** The person who is signed in. */
export const useMe = () => useProvided(MeContext);

/** The installation's name, theme and ways in. */
export const useOptions = () => useProvided(OptionsContext);

/** The roles whose pages to offer; none in a session opened with an API key. The server decides for itself. */
export function useRoles(): Role[] {
  const { roles, session } = useMe();
  return session.limited ? [] : roles;
}

export const useHasRole = (role: Role) => useRoles().includes(role);
