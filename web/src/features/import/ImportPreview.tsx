import { Badge, Group, ScrollArea, Text } from "@mantine/core";
import type { Schemas } from "@/api/types";
import { Badges } from "@/components/Badges";
import { DataTable } from "@/components/DataTable";
import { Described } from "@/components/Described";
import { count } from "@/format/count";
import { roleNames } from "@/session/roles";
import { More } from "./ImportProblems";

type Report = Schemas["ImportReport"];
type Person = Schemas["ImportPerson"];

export function ImportPreview({ report }: { report: Report }) {
  return (
    <>
      <Text size="sm" fw={600} role="status">
        {summary(report)}
      </Text>
      {report.new_count > 0 && (
        <ScrollArea.Autosize mah="16rem" type="auto" viewportProps={{ tabIndex: 0 }}>
          <DataTable
            label="People to add"
            rows={report.new}
            rowKey={(person) => person.username}
            columns={{
              Person: (person) => (
                <Described name={<Name person={person} />}>{person.display_name}</Described>
              ),
              Email: (person) => person.email,
              Role: (person) => roleNames[person.role],
              Groups: (person) => <Badges labels={person.groups} />,
            }}
          />
          <More shown={report.new} total={report.new_count} />
        </ScrollArea.Autosize>
      )}
      {!!report.disabled_count && (
        <Text size="sm" lineClamp={4}>
          Disabled, with no temporary password ({report.disabled_count}): {report.disabled?.join(", ")}
        </Text>
      )}
      {report.existing_count > 0 && (
        <Text size="sm" c="dimmed" lineClamp={3}>
          Already here and left alone ({report.existing_count}):{" "}
          {report.existing.map((person) => person.username).join(", ")}
        </Text>
      )}
      {report.notes.length > 0 && (
        <Text size="sm" c="dimmed">
          {report.notes.join(" ")}
        </Text>
      )}
    </>
  );
}

function Name({ person }: { person: Person }) {
  return (
    <Group gap="xs" style={{ rowGap: 0 }}>
      {person.username}
      {person.disabled && <Badge color="red">Disabled</Badge>}
    </Group>
  );
}

function summary({ new_count, problem_count, disabled_count, admin_count }: Report) {
  if (new_count === 0)
    return problem_count > 0 ? "Nobody can be added." : "There is nobody new in this file.";
  const kinds = [
    disabled_count && `${disabled_count} disabled`,
    admin_count && count(admin_count, "admin"),
  ].filter(Boolean);
  const including = kinds.length > 0 ? `, including ${kinds.join(" and ")}` : "";
  return `${count(new_count, "person", "people")} ${problem_count > 0 ? "can" : "will"} be added${including}.`;
}
