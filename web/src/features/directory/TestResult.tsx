import { Alert, Stack, Text } from "@mantine/core";
import type { Schemas } from "@/api/types";
import { Badges } from "@/components/Badges";
import { DataTable } from "@/components/DataTable";
import { Described } from "@/components/Described";
import { count } from "@/format/count";
import { nameOf } from "@/format/person";

const failures: Record<string, string> = {
  connect: "Connecting failed",
  tls: "Setting up TLS failed",
  bind: "Signing in as the bind DN failed",
  people: "Reading people failed",
  groups: "Reading groups failed",
};

/** The result appears at the foot of a long form, and pushes its buttons down. */
function reveal(element: HTMLElement | null) {
  element?.scrollIntoView({ block: "start" });
}

export function TestResult({ result }: { result: Schemas["DirectoryTest"] }) {
  const { people, people_count, disabled_count, groups, group_count } = result;
  if (!result.ok) {
    return (
      <Alert
        ref={reveal}
        color="red"
        title={failures[result.step] ?? "The test failed"}
        style={{ overflowWrap: "anywhere" }}
      >
        {result.message}
      </Alert>
    );
  }
  return (
    <Stack ref={reveal} gap="sm" style={{ scrollMargin: "1rem" }}>
      <Alert
        color="green"
        title={`Found ${count(people_count, "person", "people")} and ${count(group_count, "group")}`}
      >
        {disabled_count > 0 &&
          `${count(disabled_count, "person is", "people are")} disabled there, and will get no account. `}
        Nothing has been saved yet.
      </Alert>
      <DataTable
        label="Some of the people found"
        rows={people}
        rowKey={(person) => person.dn}
        columns={{
          Person: (person) => <Described name={nameOf(person)}>{person.dn}</Described>,
          "Signs in as": (person) => <Described name={person.username}>{person.email}</Described>,
          Groups: (person) => <Badges labels={person.groups} />,
        }}
      />
      {groups.length > 0 && (
        <>
          <Text size="sm" fw={600}>
            {group_count > groups.length ? "Some of the groups" : "The groups"}
          </Text>
          <Badges labels={groups} />
        </>
      )}
    </Stack>
  );
}
