import { Button } from "@mantine/core";
import { useRouter } from "@tanstack/react-router";
import { type ComponentProps, useState } from "react";
import { ConfirmDialog } from "./ConfirmDialog";
import { Dialog } from "./Dialog";
import { LeaveGuard } from "./LeaveGuard";
import { ReportCopied } from "./ShownOnce";

interface Props extends ComponentProps<typeof Dialog> {
  /** True once the secret is safe by some other way than copying. */
  kept?: boolean;
}

const loss = {
  consequence: "You have not copied what it shows, and that is never shown again.",
  confirmLabel: "Close anyway",
};

/** Shows something for the one time that it can be seen. Until it is copied, any way out but Done asks first. */
export function SecretDialog({ kept, children, onClose, ...dialog }: Props) {
  const [copied, setCopied] = useState(false);
  const [closing, setClosing] = useState(false);
  // Forced enrolment shows recovery codes before there is a router.
  const routed = Boolean(useRouter({ warn: false }));
  const atRisk = !kept && !copied;
  return (
    <Dialog {...dialog} onClose={atRisk ? () => setClosing(true) : onClose}>
      <ReportCopied value={() => setCopied(true)}>{children}</ReportCopied>
      <Button ml="auto" onClick={onClose}>
        Done
      </Button>
      {closing && (
        <ConfirmDialog
          title="Close without copying?"
          {...loss}
          onConfirm={async () => onClose()}
          onClose={() => setClosing(false)}
        />
      )}
      {atRisk && routed && <LeaveGuard title="Close without copying?" {...loss} />}
    </Dialog>
  );
}
