import type { ButtonProps } from "@mantine/core";
import type { ComponentProps } from "react";
import { ConfirmDialog } from "./ConfirmDialog";
import { DialogButton } from "./DialogButton";

interface Props
  extends Omit<ComponentProps<typeof ConfirmDialog>, "onClose">,
    Pick<ButtonProps, "variant" | "color"> {
  label: string;
}

/** A button that asks before it acts. */
export function ConfirmButton({ label, variant, color, ...question }: Props) {
  return (
    <DialogButton label={label} variant={variant} color={color}>
      {(close) => <ConfirmDialog {...question} onClose={close} />}
    </DialogButton>
  );
}
