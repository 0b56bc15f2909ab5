import { Button, Group } from "@mantine/core";
import { useEffect } from "react";
import { $api } from "@/api/client";
import { isApiError } from "@/api/errors";
import type { Schemas } from "@/api/types";
import { ConfirmButton } from "@/components/ConfirmButton";
import { Described } from "@/components/Described";
import { DialogButton } from "@/components/DialogButton";
import { Loaded } from "@/components/Loaded";
import { Section } from "@/components/Section";
import { useToast } from "@/components/Toasts";
import { DirectoryDialog } from "./DirectoryDialog";
import { kinds } from "./kinds";
import { LastSync } from "./LastSync";
import { PreviewSync } from "./PreviewSync";
import { useSync } from "./useSync";

export function DirectorySection() {
  const settings = $api.useQuery("get", "/api/settings/directory");
  const loaded = settings.data !== undefined;

  useEffect(() => {
    // The router looks for an anchor before the page has its content.
    if (loaded && location.hash === "#directory") document.getElementById("directory")?.scrollIntoView();
  }, [loaded]);

  return (
    <Section
      title="Directory"
      anchor="directory"
      lead="Follows Active Directory or LDAP, every five minutes. People sign in with their directory password."
      wide={settings.data?.configured}
    >
      <Loaded query={settings}>
        {(directory) => (
          <>
            {directory.configured && (
              <>
                <Described name={`${kinds[directory.kind].name} at ${directory.url}`}>
                  {directory.base_dn}
                </Described>
                <LastSync directory={directory} />
              </>
            )}
            <Actions directory={directory} />
          </>
        )}
      </Loaded>
    </Section>
  );
}

function Actions({ directory }: { directory: Schemas["Directory"] }) {
  const remove = $api.useMutation("delete", "/api/settings/directory");
  const sync = useSync();
  const toast = useToast();
  const { configured } = directory;
  // A directory that could not be read shows above, as the last sync.
  const syncNow = () => sync.run().catch((error) => isApiError(error, "bad_gateway") || toast.failed(error));
  return (
    <Group gap="xs">
      {configured && (
        <>
          <PreviewSync />
          <Button variant="default" loading={sync.pending} onClick={syncNow}>
            Sync now
          </Button>
        </>
      )}
      <DialogButton label={configured ? "Edit directory settings" : "Set up a directory"} variant="default">
        {(close) => <DirectoryDialog directory={directory} onClose={close} />}
      </DialogButton>
      {configured && (
        <ConfirmButton
          label="Turn the directory off"
          variant="subtle"
          title="Turn the directory off?"
          consequence="These settings are forgotten. Its people stay, with their sessions, passkeys and keys, but their passwords stop working, and nobody who leaves is disabled any more. To give someone a password here, release them under People."
          confirmLabel="Turn off"
          onConfirm={() => remove.mutateAsync({})}
        />
      )}
    </Group>
  );
}
