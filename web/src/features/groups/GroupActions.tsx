import { $api, byId } from "@/api/client";
import type { Schemas } from "@/api/types";
import { ConfirmDialog } from "@/components/ConfirmDialog";
import { RenameDialog } from "@/components/RenameDialog";
import { RowMenu } from "@/components/RowMenu";

export function GroupActions({ group: { id, name } }: { group: Schemas["Group"] }) {
  const rename = $api.useMutation("put", "/api/groups/{id}");
  const remove = $api.useMutation("delete", "/api/groups/{id}");
  return (
    <RowMenu
      name={name}
      actions={[
        {
          label: "Rename",
          dialog: (close) => (
            <RenameDialog
              name={name}
              hint="Stagedoor’s rules follow the new name. An app that reads Remote-Groups must be told."
              onRename={(name) => rename.mutateAsync({ ...byId(id), body: { name } })}
              onClose={close}
            />
          ),
        },
        {
          label: "Delete",
          danger: true,
          dialog: (close) => (
            <ConfirmDialog
              title={`Delete ${name}?`}
              consequence="Its members keep their accounts. A group that an app relies on cannot be deleted."
              confirmLabel="Delete group"
              onConfirm={() => remove.mutateAsync(byId(id))}
              onClose={close}
            />
          ),
        },
      ]}
    />
  );
}
