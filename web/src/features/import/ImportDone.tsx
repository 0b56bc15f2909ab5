import { Button, Text } from "@mantine/core";
import { IconDownload } from "@tabler/icons-react";
import { useState } from "react";
import type { Schemas } from "@/api/types";
import { ConfirmDialog } from "@/components/ConfirmDialog";
import { download } from "@/components/download";
import { LeaveGuard } from "@/components/LeaveGuard";
import { SecretDialog } from "@/components/SecretDialog";
import { count } from "@/format/count";
import { ImportProblems } from "./ImportProblems";

const loss = {
  consequence:
    "You have not downloaded the temporary passwords, and they are never shown again. Each person would need a reset or an invitation.",
  confirmLabel: "Discard the passwords",
};

export function ImportDone({ report, onClose }: { report: Schemas["ImportReport"]; onClose: () => void }) {
  const csv = report.passwords_csv;
  const disabled = report.disabled_count ?? 0;
  const [downloaded, setDownloaded] = useState(false);
  const [closing, setClosing] = useState(false);
  const unsaved = Boolean(csv) && !downloaded;
  return (
    <SecretDialog
      // A file is downloaded and not copied, so this asks its own question.
      kept
      title={`Imported ${count(report.new_count, "person", "people")}`}
      onClose={unsaved ? () => setClosing(true) : onClose}
    >
      {report.new_count > disabled && (
        <Text size="sm">
          {csv
            ? "Download their temporary passwords now: this is the only chance. They work for 7 days. Delete the file once you have passed them on."
            : "They can sign in with the passwords that they already have."}
        </Text>
      )}
      {csv && (
        <Button
          variant="light"
          leftSection={<IconDownload size={18} aria-hidden />}
          onClick={() => {
            download("temporary-passwords.csv", "text/csv", csv);
            setDownloaded(true);
          }}
          data-autofocus
        >
          Download temporary passwords
        </Button>
      )}
      {disabled > 0 && (
        <Text size="sm">
          Disabled, with no temporary password: {count(disabled, "person", "people")}. They cannot sign in
          until you enable them.
        </Text>
      )}
      {report.problem_count > 0 && (
        <ImportProblems
          report={report}
          color="yellow"
          title={`${count(report.problem_count, "row")} left out`}
        />
      )}
      {closing && (
        <ConfirmDialog
          title="Close without the passwords?"
          {...loss}
          onConfirm={async () => onClose()}
          onClose={() => setClosing(false)}
        />
      )}
      {unsaved && <LeaveGuard title="Leave without the passwords?" {...loss} />}
    </SecretDialog>
  );
}
