import { Text } from "@mantine/core";
import { $api, byId } from "@/api/client";
import type { User } from "@/api/types";
import { ConfirmDialog } from "@/components/ConfirmDialog";
import { DialogButton } from "@/components/DialogButton";
import { Loaded } from "@/components/Loaded";
import { CreateServiceKeyDialog } from "./CreateServiceKeyDialog";
import { KeysTable } from "./KeysTable";

/** Someone's API keys, as a superadmin sees them. A person makes their own. */
export function AccountKeys({ account }: { account: User }) {
  const keys = $api.useQuery("get", "/api/users/{id}/keys", byId(account.id));
  const remove = $api.useMutation("delete", "/api/users/{id}/keys/{key}");
  return (
    <>
      <Loaded query={keys}>
        {({ keys }) => (
          <KeysTable
            keys={keys}
            stopped={!account.active || account.expired || account.paused}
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
            empty={
              <Text size="sm">
                {account.service ? "It has no keys, and so no way in." : "They hold no keys."}
              </Text>
            }
          />
        )}
      </Loaded>
      {account.service && (
        <DialogButton label="Create key" ml="auto">
          {(close) => <CreateServiceKeyDialog account={account} onClose={close} />}
        </DialogButton>
      )}
    </>
  );
}
