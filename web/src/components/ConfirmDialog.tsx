import { Text } from "@mantine/core";
import type { ReactNode } from "react";
import { Dialog } from "./Dialog";
import { Form } from "./Form";

interface Props {
  title: string;
  /** What will happen, in a sentence or two. */
  consequence: ReactNode;
  confirmLabel: string;
  onConfirm: () => Promise<unknown>;
  onClose: () => void;
}

/** Asks before something that cannot be taken back, and closes once it is done. */
export function ConfirmDialog({ title, consequence, confirmLabel, onConfirm, onClose }: Props) {
  return (
    <Dialog title={title} onClose={onClose}>
      <Form submitLabel={confirmLabel} danger onCancel={onClose} onSubmit={() => onConfirm().then(onClose)}>
        <Text size="sm">{consequence}</Text>
      </Form>
    </Dialog>
  );
}
