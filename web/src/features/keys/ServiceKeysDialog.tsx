import { Text } from "@mantine/core";
import { $api, byId } from "@/api/client";
import type { AccountDialogProps } from "@/components/accountDialog";
import { ConfirmDialog } from "@/components/ConfirmDialog";
import { Dialog } from "@/components/Dialog";
import { DialogButton } from "@/components/DialogButton";
import { Loaded } from "@/components/Loaded";
import { nameOf } from "@/format/person";
import { CreateServiceKeyDialog } from "./CreateServiceKeyDialog";
import { KeysTable } from "./KeysTable";

export function ServiceKeysDialog({ account, onClose }: AccountDialogProps) {
  const keys = $api.useQuery("get", "/api/users/{id}/keys", byId(account.id));
  const remove = $api.useMutation("delete", "/api/users/{id}/keys/{key}");
  return (
    <Dialog title={`API keys for ${nameOf(account)}`} onClose={onClose}>
      <Loaded query={keys}>
        {({ keys }) => (
          <KeysTable
            keys={keys}
            actions={(key) => (
              <DialogButton label="Delete" variant="default" size="xs">
                {(close) => (
                  <ConfirmDialog
                    title={`Delete ${key.name}?`}
                    consequence="Whatever uses this key stops working at once."
                    confirmLabel="Delete key"
                    onConfirm={() =>
                      remove.mutateAsync({ params: { path: { id: account.id, key: key.id } } })
                    }
                    onClose={close}
                  />
                )}
              </DialogButton>
            )}
            empty={<Text size="sm">It has no keys, and so no way in.</Text>}
          />
        )}
      </Loaded>
      <DialogButton label="Create key" ml="auto">
        {(close) => <CreateServiceKeyDialog account={account} onClose={close} />}
      </DialogButton>
    </Dialog>
  );
}
