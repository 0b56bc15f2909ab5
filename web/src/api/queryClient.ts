import { MutationCache, QueryClient } from "@tanstack/react-query";

export const queryClient: QueryClient = new QueryClient({
  // One rule in place of a list of what each change affects: a page shows only a few small queries.
  mutationCache: new MutationCache({ onSuccess: () => queryClient.invalidateQueries() }),
  defaultOptions: {
    queries: {
      // Every request counts as activity, so one made in the background would keep an unattended tab signed in.
      retry: false,
      refetchOnWindowFocus: false,
      refetchOnReconnect: false,
      // A form takes its values once, so it must never start from what an earlier page fetched.
      gcTime: 0,
      // A server on this machine or LAN answers while the browser calls itself offline.
      networkMode: "always",
    },
    // Passwords and new keys pass through mutations, so none is kept.
    mutations: { gcTime: 0, networkMode: "always" },
  },
});
