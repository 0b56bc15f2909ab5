import { Button, Text } from "@mantine/core";
import { IconDownload } from "@tabler/icons-react";
import type { Schemas } from "@/api/types";
import { download } from "@/components/download";
import { SecretDialog } from "@/components/SecretDialog";
import { count } from "@/format/count";
import { ImportProblems } from "./ImportProblems";

export function ImportDone({ report, onClose }: { report: Schemas["ImportReport"]; onClose: () => void }) {
  const csv = report.passwords_csv;
  const disabled = report.disabled_count ?? 0;
  return (
    <SecretDialog title={`Imported ${count(report.new_count, "person", "people")}`} onClose={onClose}>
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
          onClick={() => download("temporary-passwords.csv", "text/csv", csv)}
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
    </SecretDialog>
  );
}
