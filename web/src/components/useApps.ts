import { $api } from "@/api/client";
import { useHasRole } from "@/session/context";

/** Every app. Undefined until they have loaded, and for someone who may not list them. */
export function useApps() {
  const enabled = useHasRole("admin");
  // Each row of a table asks, and those that appear later need no request of their own.
  return $api.useQuery("get", "/api/apps", {}, { enabled, staleTime: 10_000 }).data?.apps;
}
