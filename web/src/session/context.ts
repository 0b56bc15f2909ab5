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

/** Whether to offer what this role may do. The server decides for itself. */
export const useHasRole = (role: Role) => useMe().roles.includes(role);
