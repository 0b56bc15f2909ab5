import { Checkbox, Group, Progress, Text } from "@mantine/core";
import { useState } from "react";
import { Dialog } from "@/components/Dialog";
import { DialogButton } from "@/components/DialogButton";
import { ErrorAlert } from "@/components/ErrorAlert";
import { FilePicker } from "@/components/FilePicker";
import { Form } from "@/components/Form";
import { LeaveGuard } from "@/components/LeaveGuard";
import { count } from "@/format/count";
import { choose } from "./fields";
import { ImportColumns } from "./ImportColumns";
import { ImportDone } from "./ImportDone";
import { ImportEncoding } from "./ImportEncoding";
import { ImportPreview } from "./ImportPreview";
import { ImportProblems } from "./ImportProblems";
import { useImport } from "./useImport";
import { usePreview } from "./usePreview";

export function ImportPeople() {
  return (
    <DialogButton label="Import" variant="default">
      {(close) => <ImportDialog onClose={close} />}
    </DialogButton>
  );
}

function ImportDialog({ onClose }: { onClose: () => void }) {
  const { choices, report, show, error, isPending } = usePreview();
  const { run, progress } = useImport();
  const [skipBadRows, setSkipBadRows] = useState(false);
  const importable = report && !error && report.new_count > 0;

  function pick(file: File) {
    setSkipBadRows(false);
    show({ file, columns: {} });
  }

  // Closing during the import would lose the temporary passwords, which come only with its reply.
  const close = () => run.isPending || onClose();

  if (run.data) return <ImportDone report={run.data} onClose={onClose} />;
  return (
    <Dialog title="Import people" wide onClose={close}>
      {!report && (
        <Text size="sm">
          Use a CSV or Excel file with any of the columns <b>username</b>, <b>email</b>, <b>name</b>,{" "}
          <b>role</b>, <b>groups</b> and <b>status</b>, or an export from Google Workspace, Microsoft 365 or
          the like. People from an htpasswd or Authelia file keep their passwords. You see what would happen
          before anything does.
        </Text>
      )}
      <Group>
        <FilePicker loading={isPending} disabled={run.isPending} onPick={pick}>
          Choose a file
        </FilePicker>
        <Text size="sm">{choices?.file.name}</Text>
      </Group>
      {error && <ErrorAlert error={error} />}
      {report && report.problem_count > 0 && (
        <ImportProblems
          report={report}
          color={report.question || skipBadRows ? "yellow" : "red"}
          title={
            report.question
              ? "This file needs a choice from you"
              : `${count(report.problem_count, "row")} to mend or skip`
          }
        />
      )}
      {choices && !!report?.encodings?.length && (
        <ImportEncoding
          encodings={report.encodings}
          value={choices.encoding ?? report.encoding}
          onChoose={(encoding) => run.isPending || show({ ...choices, encoding })}
        />
      )}
      {choices && !!report?.columns?.length && (
        <ImportColumns
          columns={report.columns}
          chosen={choices.columns}
          needed={report.question === "column"}
          onChoose={(number, field) =>
            run.isPending || show({ ...choices, columns: choose(choices.columns, number, field) })
          }
        />
      )}
      {report && !report.question && !error && <ImportPreview report={report} />}
      {importable && report.problem_count > 0 && (
        <Checkbox
          label={`Skip ${count(report.problem_count, "bad row")} and import the rest`}
          checked={skipBadRows}
          disabled={run.isPending}
          onChange={(event) => setSkipBadRows(event.currentTarget.checked)}
        />
      )}
      {choices && importable && !isPending && (report.problem_count === 0 || skipBadRows) && (
        <Form
          submitLabel={`Import ${count(report.new_count, "person", "people")}`}
          onCancel={close}
          onSubmit={() => run.mutateAsync({ ...choices, skipBadRows })}
        >
          {progress && (
            <div>
              <Progress
                value={(progress.done / Math.max(progress.total, 1)) * 100}
                aria-label="Import progress"
              />
              <Text size="xs" c="dimmed" mt={4}>
                {progress.done} of {progress.total}. Keep this page open.
              </Text>
            </div>
          )}
        </Form>
      )}
      {run.isPending && (
        <LeaveGuard
          title="Leave during the import?"
          consequence="It may still finish, and its temporary passwords would be lost."
          confirmLabel="Leave"
        />
      )}
    </Dialog>
  );
}
