import { Button } from "@mantine/core";
import type { ComponentProps } from "react";
import { Doorway } from "@/components/Doorway";

/** A screen off Login, with the way back to it. */
export function SideStep({
  onBack,
  children,
  ...doorway
}: ComponentProps<typeof Doorway> & { onBack: () => void }) {
  return (
    <Doorway {...doorway}>
      {children}
      <Button variant="subtle" onClick={onBack}>
        Back to sign-in
      </Button>
    </Doorway>
  );
}
