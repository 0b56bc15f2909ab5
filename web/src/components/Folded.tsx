import { Stack } from "@mantine/core";
import { type ReactNode, useState } from "react";
import classes from "./Folded.module.css";

interface Props {
  label: string;
  startOpen?: boolean;
  children: ReactNode;
}

/** What few people need. Fields inside are submitted even while it is closed. */
export function Folded({ label, startOpen, children }: Props) {
  const [open] = useState(startOpen);
  return (
    <details className={classes.folded} open={open}>
      <summary>{label}</summary>
      <Stack mt="sm">{children}</Stack>
    </details>
  );
}
