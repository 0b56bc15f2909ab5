import { $api } from "@/api/client";
import { queryClient } from "@/api/queryClient";
import type { Schemas } from "@/api/types";
import { useToast } from "@/components/Toasts";
import { summarise } from "./summary";

/** Runs a real sync, and says what came of it. */
export function useSync() {
  const toast = useToast();
  // A failed sync is kept as the last one, so it changes what is on screen too.
  const sync = $api.useMutation("post", "/api/settings/directory/sync", {
    onError: () => queryClient.invalidateQueries(),
  });

  async function run(body: Schemas["SyncRequest"] = {}) {
    const report = await sync.mutateAsync({ body });
    // People who wait are no success, and the section warns of them.
    if (report.waiting === 0) toast.done(summarise(report));
  }

  return { run, pending: sync.isPending };
}
