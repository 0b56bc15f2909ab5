import type { ComponentProps } from "react";
import { ConfirmDialog } from "./ConfirmDialog";
import { RenameDialog } from "./RenameDialog";
import type { RowAction } from "./RowMenu";

export function renameAction(
  name: string,
  onRename: (name: string) => Promise<unknown>,
  hint?: string,
): RowAction {
  return {
    label: "Rename",
    dialog: (close) => <RenameDialog name={name} hint={hint} onRename={onRename} onClose={close} />,
  };
}

/** An action that cannot be taken back, and so asks first. */
export function confirmedAction(
  label: string,
  { hidden, ...question }: Omit<ComponentProps<typeof ConfirmDialog>, "onClose"> & { hidden?: boolean },
): RowAction {
  return { label, hidden, danger: true, dialog: (close) => <ConfirmDialog {...question} onClose={close} /> };
}
