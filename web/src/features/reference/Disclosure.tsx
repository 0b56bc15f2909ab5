import { type ReactNode, useState } from "react";

interface Props {
  summary: ReactNode;
  className?: string;
  children: ReactNode;
}

/** Draws its content only while it is open: the whole contract would be tens of thousands of elements. */
export function Disclosure({ summary, className, children }: Props) {
  const [open, setOpen] = useState(false);
  return (
    <details className={className} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{summary}</summary>
      {open && children}
    </details>
  );
}
