import { Alert, Button, Text } from "@mantine/core";
import { $api } from "@/api/client";
import { isApiError } from "@/api/errors";
import { Dialog } from "@/components/Dialog";
import { ErrorAlert } from "@/components/ErrorAlert";
import { count } from "@/format/count";
import { SyncDetails } from "./SyncDetails";
import { summarise } from "./summary";

export function PreviewSync() {
  const {
    mutate,
    reset,
    data: report,
    error,
    isPending,
  } = $api.useMutation("post", "/api/settings/directory/sync");
  const failed = error && !isApiError(error, "cancelled");
  return (
    <>
      <Button variant="default" loading={isPending} onClick={() => mutate({ body: { dry_run: true } })}>
        Preview sync
      </Button>
      {(report || failed) && (
        <Dialog title="What a sync would do" wide onClose={reset}>
          {failed && <ErrorAlert error={error} />}
          {report && (
            <>
              <Text size="sm">{summarise(report)} This preview changed nothing.</Text>
              {report.waiting > 0 && (
                <Alert
                  color="yellow"
                  role="note"
                  title={`${count(report.waiting, "missing person", "missing people")} would wait for you`}
                >
                  {report.waiting_reason}
                </Alert>
              )}
              <SyncDetails report={report} />
            </>
          )}
          <Button variant="default" ml="auto" onClick={reset}>
            Done
          </Button>
        </Dialog>
      )}
    </>
  );
}
