import { $api, byId } from "@/api/client";
import type { Schemas } from "@/api/types";
import { RowMenu } from "@/components/RowMenu";
import { confirmedAction, renameAction } from "@/components/rowActions";
import { useOptions } from "@/session/context";
import { SourcesDialog } from "./SourcesDialog";

interface Props {
  group: Schemas["Group"];
  /** Given on the group's own page, which has to be left. */
  onDeleted?: () => unknown;
}

export function GroupActions({ group, onDeleted }: Props) {
  const rename = $api.useMutation("put", "/api/groups/{id}");
  const remove = $api.useMutation("delete", "/api/groups/{id}");
  const { directory, providers } = useOptions();
  const { id, name } = group;
  const filled = Boolean(group.sources?.length);
  return (
    <RowMenu
      name={name}
      labelled={Boolean(onDeleted)}
      actions={[
        {
          ...renameAction(
            name,
            (name) => rename.mutateAsync({ ...byId(id), body: { name } }),
            "Stagedoor’s rules follow the new name. An app that reads Remote-Groups must be told.",
          ),
          hidden: filled,
        },
        {
          label: "Map sources",
          hidden: !filled && !directory && providers.length === 0,
          dialog: (close) => <SourcesDialog group={group} onClose={close} />,
        },
        confirmedAction("Delete", {
          title: `Delete ${name}?`,
          consequence: `Its members keep their accounts. A group that an app relies on cannot be deleted.${filled ? " While a source has a group of this name, a sync or a sign-in makes it again." : ""}`,
          confirmLabel: "Delete group",
          onConfirm: () => remove.mutateAsync(byId(id)).then(onDeleted),
        }),
      ]}
    />
  );
}
