import { Alert, Box, Text } from "@mantine/core";
import type { Schemas } from "@/api/types";
import { Time } from "@/components/Time";
import { DisableMissing } from "./DisableMissing";
import { SyncDetails } from "./SyncDetails";
import { summarise } from "./summary";
import { troubleWith } from "./trouble";

export function LastSync({ directory }: { directory: Schemas["Directory"] }) {
  const report = directory.last_sync;
  const trouble = troubleWith(directory);
  return (
    <>
      <Text size="sm">
        {report ? (
          <>
            Last {report.error ? "tried" : "synced"} <Time at={report.finished_at} />.{" "}
            {!report.error && summarise(report)}
          </>
        ) : (
          "It has not synced yet. The first sync runs by itself five minutes after saving, so preview it now."
        )}
      </Text>
      {trouble && (
        <Alert color={trouble.color} role="note" title={trouble.title} style={{ overflowWrap: "anywhere" }}>
          {trouble.cause}
          {report && !report.error && report.waiting > 0 && (
            <Box mt="xs">
              <DisableMissing report={report} />
            </Box>
          )}
        </Alert>
      )}
      {report && <SyncDetails report={report} />}
    </>
  );
}
