import { Group, Progress, Text } from "@mantine/core";
import { useState } from "react";
import { $api, upload } from "@/api/client";
import { Dialog } from "@/components/Dialog";
import { DialogButton } from "@/components/DialogButton";
import { ErrorAlert } from "@/components/ErrorAlert";
import { FilePicker } from "@/components/FilePicker";
import { Form } from "@/components/Form";
import { count } from "@/format/count";
import { ImportDone } from "./ImportDone";
import { ImportPreview } from "./ImportPreview";
import { useImport } from "./useImport";

export function ImportPeople() {
  return (
    <DialogButton label="Import" variant="default">
      {(close) => <ImportDialog onClose={close} />}
    </DialogButton>
  );
}

function ImportDialog({ onClose }: { onClose: () => void }) {
  const [file, setFile] = useState<File>();
  const preview = $api.useMutation("post", "/api/users/import/preview");
  const { run, progress } = useImport();
  const report = preview.data;

  function pick(picked: File) {
    setFile(picked);
    preview.mutate(upload("file", picked));
  }

  // Closing during the import would lose the temporary passwords, which come only with its reply.
  const close = () => run.isPending || onClose();

  if (run.data) return <ImportDone report={run.data} onClose={onClose} />;
  return (
    <Dialog title="Import people" wide onClose={close}>
      <Text size="sm">
        Use a CSV file with any of the columns <b>username</b>, <b>email</b>, <b>name</b>, <b>role</b> and{" "}
        <b>groups</b>, or an htpasswd file, whose people keep their passwords. You see what would happen
        before anything does.
      </Text>
      <Group>
        <FilePicker loading={preview.isPending} disabled={run.isPending} onPick={pick}>
          Choose a file
        </FilePicker>
        <Text size="sm">{file?.name}</Text>
      </Group>
      {preview.error && <ErrorAlert error={preview.error} />}
      {report && <ImportPreview report={report} />}
      {file && report && report.problem_count === 0 && report.new_count > 0 && (
        <Form
          submitLabel={`Import ${count(report.new_count, "person", "people")}`}
          onCancel={close}
          onSubmit={() => run.mutateAsync(file)}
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
    </Dialog>
  );
}
