import { $api } from "@/api/client";
import { Dialog } from "@/components/Dialog";
import { KeyReveal } from "@/components/KeyReveal";
import { SecretDialog } from "@/components/SecretDialog";
import { useHasRole } from "@/session/context";
import { AppsField } from "./AppsField";
import { KeyForm } from "./KeyForm";

export function CreateKeyDialog({ onClose }: { onClose: () => void }) {
  const create = $api.useMutation("post", "/api/keys");
  const apps = $api.useQuery("get", "/api/auth/apps").data?.apps;
  const isAdmin = useHasRole("admin");

  if (create.data) {
    return (
      <SecretDialog title="Your new key" onClose={onClose}>
        <KeyReveal secret={create.data.key} />
      </SecretDialog>
    );
  }
  return (
    <Dialog title="Create an API key" onClose={onClose}>
      <KeyForm
        appsField={<AppsField apps={apps} owner="you" />}
        mayManage={isAdmin}
        onCreate={(body) => create.mutateAsync({ body })}
        onCancel={onClose}
      />
    </Dialog>
  );
}
