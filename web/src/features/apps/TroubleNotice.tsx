import { Alert } from "@mantine/core";
import type { App } from "@/api/types";
import { AppLink, type AppTab } from "@/components/links";
import { useOptions } from "@/session/context";
import { useAppStates } from "./useAppStates";

const cures: Record<string, { tab: AppTab; label: string }> = {
  down: { tab: "connect", label: "Check the connection" },
  unguarded: { tab: "connect", label: "Connect your proxy" },
  no_secret: { tab: "openid", label: "Make a secret" },
};

/** Says why the list of who may enter is not the whole truth, and leads to the tab that has the cure. */
export function TroubleNotice({ app }: { app: App }) {
  const found = useAppStates().data?.apps.find(({ id }) => id === app.id);
  // With authentication off, no proxy is the cure.
  const cure = useOptions().auth_enabled && found ? cures[found.state] : undefined;
  if (!found || (!cure && found.state !== "damaged")) return null;
  return (
    <Alert role="status" color={found.state === "unguarded" ? "yellow" : "red"}>
      {found.message}{" "}
      {cure && (
        <AppLink id={app.id} tab={cure.tab}>
          {cure.label}
        </AppLink>
      )}
    </Alert>
  );
}
