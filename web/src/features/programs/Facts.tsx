import type { ReactNode } from "react";
import classes from "./Facts.module.css";

/** What a person should check before they answer. */
export function Facts({ children }: { children: ReactNode }) {
  return <dl className={classes.facts}>{children}</dl>;
}

export function Fact({ label, children }: { label: string; children: ReactNode }) {
  return (
    <div className={classes.fact}>
      <dt>{label}</dt>
      <dd>{children}</dd>
    </div>
  );
}

const LONGEST = 160;

/** An address in small print. A stranger may have padded it, so its tail is folded away. */
export function Address({ url }: { url: string }) {
  if (url.length <= LONGEST) return <code className={classes.address}>{url}</code>;
  return (
    <details className={classes.address}>
      <summary>{url.slice(0, LONGEST)}…</summary>…{url.slice(LONGEST)}
    </details>
  );
}
