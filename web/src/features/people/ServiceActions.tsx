import type { ComponentType } from "react";
import { $api, byId } from "@/api/client";
import type { User } from "@/api/types";
import type { AccountDialogProps } from "@/components/accountDialog";
import { RowMenu } from "@/components/RowMenu";
import { confirmedAction } from "@/components/rowActions";
import { useToast } from "@/components/Toasts";
import { nameOf } from "@/format/person";
import { EditPersonDialog } from "./EditPersonDialog";

interface Props {
  account: User;
  KeysDialog: ComponentType<AccountDialogProps>;
  /** Given on the account's own page, which has to be left. */
  onDeleted?: () => unknown;
}

export function ServiceActions({ account, KeysDialog, onDeleted }: Props) {
  const update = $api.useMutation("put", "/api/users/{id}");
  const remove = $api.useMutation("delete", "/api/users/{id}");
  const toast = useToast();
  const name = nameOf(account);
  const target = byId(account.id);
  return (
    <RowMenu
      name={name}
      labelled={Boolean(onDeleted)}
      actions={[
        { label: "Keys", dialog: (close) => <KeysDialog account={account} onClose={close} /> },
        { label: "Edit", dialog: (close) => <EditPersonDialog person={account} onClose={close} /> },
        {
          label: account.active ? "Disable" : "Enable",
          run: () =>
            toast.report(
              update.mutateAsync({ ...target, body: { active: !account.active } }),
              account.active ? `${name} is disabled, and its keys are refused.` : `${name} is enabled.`,
            ),
        },
        confirmedAction("Delete", {
          title: `Delete ${name}?`,
          consequence:
            "The account and its keys go for good; the audit log keeps what it did. To stop it only for a while, disable it instead.",
          confirmLabel: "Delete service account",
          onConfirm: () => remove.mutateAsync(target).then(onDeleted),
        }),
      ]}
    />
  );
}
