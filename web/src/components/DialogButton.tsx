import { Button, type ButtonProps } from "@mantine/core";
import { type ReactNode, useState } from "react";

interface Props extends Omit<ButtonProps, "children"> {
  label: string;
  children: (close: () => void) => ReactNode;
}

/** A button that opens a dialog, which starts afresh each time. */
export function DialogButton({ label, children, ...button }: Props) {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button onClick={() => setOpen(true)} {...button}>
        {label}
      </Button>
      {open && children(() => setOpen(false))}
    </>
  );
}
