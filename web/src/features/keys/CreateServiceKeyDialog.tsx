import { $api, byId } from "@/api/client";
import type { AccountDialogProps } from "@/components/accountDialog";
import { Dialog } from "@/components/Dialog";
import { KeyReveal } from "@/components/KeyReveal";
import { SecretDialog } from "@/components/SecretDialog";
import { nameOf } from "@/format/person";
import { AppsField } from "./AppsField";
import { KeyForm } from "./KeyForm";

export function CreateServiceKeyDialog({ account, onClose }: AccountDialogProps) {
  const create = $api.useMutation("post", "/api/users/{id}/keys");
  const apps = $api.useQuery("get", "/api/apps").data?.apps.filter((app) => app.url);
  const name = nameOf(account);

  if (create.data) {
    return (
      <SecretDialog title={`New key for ${name}`} onClose={onClose}>
        <KeyReveal secret={create.data.key} />
      </SecretDialog>
    );
  }
  return (
    <Dialog title={`Create a key for ${name}`} onClose={onClose}>
      <KeyForm
        appsField={<AppsField apps={apps} owner="this service account" />}
        onCreate={(body) => create.mutateAsync({ ...byId(account.id), body })}
        onCancel={onClose}
      />
    </Dialog>
  );
}
