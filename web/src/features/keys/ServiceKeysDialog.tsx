import type { AccountDialogProps } from "@/components/accountDialog";
import { Dialog } from "@/components/Dialog";
import { nameOf } from "@/format/person";
import { AccountKeys } from "./AccountKeys";

export function ServiceKeysDialog({ account, onClose }: AccountDialogProps) {
  return (
    <Dialog title={`API keys for ${nameOf(account)}`} onClose={onClose}>
      <AccountKeys account={account} />
    </Dialog>
  );
}
