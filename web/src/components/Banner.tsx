import type { ReactNode } from "react";
import classes from "./Banner.module.css";

/** A strip across the top of the window, for what holds on every page. */
export function Banner({ label, children }: { label: string; children: ReactNode }) {
  return (
    <aside aria-label={label} className={classes.banner}>
      {children}
    </aside>
  );
}
