import { Alert, ScrollArea, Text } from "@mantine/core";
import type { Schemas } from "@/api/types";

interface Props {
  report: Schemas["ImportReport"];
  title: string;
  color: string;
}

export function ImportProblems({ report, title, color }: Props) {
  return (
    <Alert color={color} title={title}>
      <ScrollArea.Autosize mah="10rem" type="auto" viewportProps={{ tabIndex: 0 }}>
        {report.problems.map(({ line, message }) => (
          <div key={`${line} ${message}`}>
            {line > 0 && <b>Line {line}: </b>}
            {message}
          </div>
        ))}
        <More shown={report.problems} total={report.problem_count} />
      </ScrollArea.Autosize>
    </Alert>
  );
}

export function More({ shown, total }: { shown: unknown[]; total: number }) {
  return (
    total > shown.length && (
      <Text size="sm" mt="xs">
        …and {total - shown.length} more.
      </Text>
    )
  );
}
