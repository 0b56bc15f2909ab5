import { CloseButton, Group, Stack, Title } from "@mantine/core";
import { type ReactNode, useId, useLayoutEffect, useRef } from "react";
import classes from "./Dialog.module.css";

interface Props {
  title: string;
  onClose: () => void;
  wide?: boolean;
  children: ReactNode;
}

/**
 * A modal that is open for as long as it is rendered. It is the browser's own <dialog>, because the
 * request for a password can land on top of any other, and the browser stacks focus and Escape rightly.
 * A click outside does not close it: some dialogs hold a secret that is shown only once.
 */
export function Dialog({ title, onClose, wide, children }: Props) {
  const ref = useRef<HTMLDialogElement>(null);
  const titleId = useId();

  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    dialog?.querySelector<HTMLElement>("[data-autofocus]")?.focus();
    // Closing before removal is what hands focus back to the button that opened it.
    return () => dialog?.close();
  }, []);

  return (
    <dialog
      ref={ref}
      aria-labelledby={titleId}
      className={classes.dialog}
      data-wide={wide || undefined}
      onCancel={(event) => {
        // A dismissed file picker sends the same event, from its input.
        if (event.target !== event.currentTarget) return;
        event.preventDefault();
        onClose();
      }}
      onClose={({ target, currentTarget: dialog }) => {
        // A second Escape closes it whatever onCancel says, which would hide a dialog that chose to stay.
        if (target === dialog && dialog.isConnected && !dialog.open) dialog.showModal();
      }}
      onKeyDownCapture={({ key, target, nativeEvent }) => {
        // In the middle of picking a suggestion, Escape must not throw the whole form away.
        const suggesting = target instanceof Element && target.ariaExpanded === "true";
        if (key === "Escape" && suggesting) nativeEvent.preventDefault();
      }}
    >
      <Stack>
        <Group justify="space-between" wrap="nowrap" align="flex-start">
          <Title order={2} id={titleId}>
            {title}
          </Title>
          <CloseButton aria-label="Close" onClick={onClose} />
        </Group>
        {children}
      </Stack>
    </dialog>
  );
}
