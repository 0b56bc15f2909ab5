import { $api, byId } from "@/api/client";
import type { Schemas } from "@/api/types";
import { RowMenu } from "@/components/RowMenu";
import { confirmedAction, renameAction } from "@/components/rowActions";

export function GroupActions({ group: { id, name } }: { group: Schemas["Group"] }) {
  const rename = $api.useMutation("put", "/api/groups/{id}");
  const remove = $api.useMutation("delete", "/api/groups/{id}");
  return (
    <RowMenu
      name={name}
      actions={[
        renameAction(
          name,
          (name) => rename.mutateAsync({ ...byId(id), body: { name } }),
          "Stagedoor’s rules follow the new name. An app that reads Remote-Groups must be told.",
        ),
        confirmedAction("Delete", {
          title: `Delete ${name}?`,
          consequence: "Its members keep their accounts. A group that an app relies on cannot be deleted.",
          confirmLabel: "Delete group",
          onConfirm: () => remove.mutateAsync(byId(id)),
        }),
      ]}
    />
  );
}
