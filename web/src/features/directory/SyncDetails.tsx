import { Badge, Text } from "@mantine/core";
import type { Schemas } from "@/api/types";
import { DataTable } from "@/components/DataTable";
import { Described } from "@/components/Described";
import { Folded } from "@/components/Folded";
import { count } from "@/format/count";
import { MapDirectoryButton } from "./MapDirectoryButton";

const actions: Record<string, { planned: string; done: string; color: string }> = {
  wait: { planned: "Waiting", done: "Waiting", color: "yellow" },
  disable: { planned: "Disable", done: "Disabled", color: "red" },
  enable: { planned: "Enable", done: "Enabled", color: "green" },
  update: { planned: "Update", done: "Updated", color: "gray" },
  add: { planned: "Add", done: "Added", color: "green" },
};

/** A longer list starts folded. */
const FEW = 10;

/** A sync's problems and changes, each of which takes no room if there are none. */
export function SyncDetails({ report }: { report: Schemas["SyncReport"] }) {
  const { problems, problem_count, changes, dry_run } = report;
  const change_count = report.added + report.updated + report.disabled + report.enabled + report.waiting;
  const label = [
    change_count > report.waiting && count(change_count - report.waiting, "change"),
    report.waiting > 0 && `${count(report.waiting, "person", "people")} waiting`,
  ];
  return (
    <>
      {problems.length > 0 && (
        <Folded label={count(problem_count, "problem")} startOpen={problem_count <= FEW}>
          <DataTable
            label="Problems"
            rows={problems.map((problem, index) => ({ ...problem, index }))}
            rowKey={({ index }) => index}
            columns={{
              Problem: ({ entry, message, group_id }) => (
                <>
                  <Described name={entry} />
                  <Text size="sm">{message}</Text>
                  {group_id && <MapDirectoryButton key={group_id} groupId={group_id} />}
                </>
              ),
            }}
          />
          <Rest shown={problems.length} total={problem_count} />
        </Folded>
      )}
      {changes.length > 0 && (
        <Folded label={label.filter(Boolean).join(", ")} startOpen={dry_run && change_count <= FEW}>
          <DataTable
            label="Changes"
            rows={changes}
            rowKey={({ action, username }) => `${action} ${username}`}
            columns={{
              Person: ({ username, detail }) => <Described name={username}>{detail}</Described>,
              Change: ({ action }) => (
                <Badge color={actions[action]?.color} miw="max-content">
                  {actions[action]?.[dry_run ? "planned" : "done"] ?? action}
                </Badge>
              ),
            }}
          />
          <Rest shown={changes.length} total={change_count} />
        </Folded>
      )}
    </>
  );
}

function Rest({ shown, total }: { shown: number; total: number }) {
  if (shown >= total) return null;
  return (
    <Text size="sm" c="dimmed">
      Only the first {shown} are listed.
    </Text>
  );
}
