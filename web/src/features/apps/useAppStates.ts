import { $api } from "@/api/client";

/** Whether each app is up and guarded. */
export function useAppStates() {
  return $api.useQuery(
    "get",
    "/api/overview/apps",
    {},
    {
      // Only while a probe is under way, and not for long: each request keeps the session alive.
      refetchInterval: ({ state }) =>
        state.status === "success" &&
        state.dataUpdateCount < 10 &&
        state.data?.apps.some((app) => app.state === "unknown") &&
        2000,
    },
  );
}
