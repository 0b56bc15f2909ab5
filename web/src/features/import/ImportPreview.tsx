import { Alert, ScrollArea, Text } from "@mantine/core";
import type { Schemas } from "@/api/types";
import { Badges } from "@/components/Badges";
import { DataTable } from "@/components/DataTable";
import { Described } from "@/components/Described";
import { count } from "@/format/count";
import { roleNames } from "@/session/roles";

type Report = Schemas["ImportReport"];

export function ImportPreview({ report }: { report: Report }) {
  if (report.problem_count > 0) return <Problems report={report} />;
  return (
    <>
      <Text size="sm" fw={600} role="status">
        {report.new_count > 0
          ? `${count(report.new_count, "person", "people")} will be added.`
          : "There is nobody new in this file."}
      </Text>
      {report.new_count > 0 && (
        <ScrollArea.Autosize mah="16rem" type="auto" viewportProps={{ tabIndex: 0 }}>
          <DataTable
            label="People to add"
            rows={report.new}
            rowKey={(person) => person.line}
            columns={{
              Person: (person) => <Described name={person.username}>{person.display_name}</Described>,
              Email: (person) => person.email,
              Role: (person) => roleNames[person.role],
              Groups: (person) => <Badges labels={person.groups} />,
            }}
          />
          <More shown={report.new} total={report.new_count} />
        </ScrollArea.Autosize>
      )}
      {report.existing_count > 0 && (
        <Text size="sm" c="dimmed" lineClamp={3}>
          Already here and left alone ({report.existing_count}):{" "}
          {report.existing.map((person) => person.username).join(", ")}
        </Text>
      )}
      {report.notes.map((note) => (
        <Text key={note} size="sm" c="dimmed">
          {note}
        </Text>
      ))}
    </>
  );
}

function Problems({ report }: { report: Report }) {
  return (
    <Alert
      color="red"
      title={`${count(report.problem_count, "problem")} to mend first. Nothing was imported.`}
    >
      {report.problems.map(({ line, message }) => (
        <div key={`${line} ${message}`}>
          {line > 0 && <b>Line {line}: </b>}
          {message}
        </div>
      ))}
      <More shown={report.problems} total={report.problem_count} />
    </Alert>
  );
}

function More({ shown, total }: { shown: unknown[]; total: number }) {
  return (
    total > shown.length && (
      <Text size="sm" mt="xs">
        …and {total - shown.length} more.
      </Text>
    )
  );
}
