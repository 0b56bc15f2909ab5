import { Button } from "@mantine/core";
import type { ComponentProps } from "react";
import { Dialog } from "./Dialog";

/** Shows something for the one time that it can be seen. */
export function SecretDialog({ children, ...dialog }: ComponentProps<typeof Dialog>) {
  return (
    <Dialog {...dialog}>
      {children}
      <Button ml="auto" onClick={dialog.onClose}>
        Done
      </Button>
    </Dialog>
  );
}
