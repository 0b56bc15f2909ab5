import { $api } from "@/api/client";
import { useHasRole } from "@/session/context";

/** Every group. Undefined until they have loaded, and for someone who may not list them. */
export function useGroups() {
  const enabled = useHasRole("admin");
  // Each row of a table asks, and those that appear later need no request of their own.
  return $api.useQuery("get", "/api/groups", {}, { enabled, staleTime: 10_000 }).data?.groups;
}

/** Group names are the same in any letter case. */
export const sameName = (one: string, other: string) => one.toLowerCase() === other.toLowerCase();
