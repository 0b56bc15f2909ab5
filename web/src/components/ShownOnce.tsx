import { createContext, type ReactNode, useState } from "react";
import { LeaveGuard } from "./LeaveGuard";

/** Hears of each text that is copied beneath it. */
export const ReportCopied = createContext<(text: string) => void>(() => {});

/** Leaving the page asks first, until each of these secrets has been copied. */
export function ShownOnce({ secrets, children }: { secrets: string[]; children: ReactNode }) {
  const [copied, setCopied] = useState<string[]>([]);
  const uncopied = secrets.some((secret) => !copied.some((text) => text.includes(secret)));
  return (
    <ReportCopied value={(text) => setCopied((before) => [...before, text])}>
      {children}
      {uncopied && (
        <LeaveGuard
          title="Leave without copying?"
          consequence="A secret on this page has not been copied, and it is never shown again."
          confirmLabel="Leave anyway"
        />
      )}
    </ReportCopied>
  );
}
