import { $api, byId } from "@/api/client";
import type { App, Schemas } from "@/api/types";

export function useUpdateApp(app: App) {
  const update = $api.useMutation("put", "/api/apps/{id}");
  return (body: Schemas["UpdateAppRequest"]) => update.mutateAsync({ ...byId(app.id), body });
}
