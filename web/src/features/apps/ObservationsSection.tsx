import { Button, Code, Group, Text, Title } from "@mantine/core";
import { IconEye } from "@tabler/icons-react";
import { useState } from "react";
import { $api, byId } from "@/api/client";
import type { App, Schemas } from "@/api/types";
import { Empty } from "@/components/Empty";
import { Loaded } from "@/components/Loaded";
import { Section } from "@/components/Section";
import { useToast } from "@/components/Toasts";
import { isBrowser, ObservationsTable } from "./ObservationsTable";

export function ObservationsSection({ app }: { app: App }) {
  const observed = $api.useQuery("get", "/api/apps/{id}/observations", byId(app.id));
  const clear = $api.useMutation("delete", "/api/apps/{id}/observations");
  const toast = useToast();
  return (
    <Section title="Would have been refused" lead="The latest 500, grouped by path and caller." wide>
      <Loaded query={observed}>
        {({ observations }) => (
          <>
            <ObservationsTable
              app={app}
              label="Would have been refused"
              rows={observations.filter((seen) => !isBrowser(seen))}
            />
            {observations.some(isBrowser) && <Browsers app={app} rows={observations.filter(isBrowser)} />}
            {observations.length === 0 && (
              <Empty icon={IconEye} title="Nothing so far">
                Requests are listed here only while the app is observed.
              </Empty>
            )}
          </>
        )}
      </Loaded>
      <Group gap="xs">
        <Button variant="default" loading={observed.isRefetching} onClick={() => observed.refetch()}>
          Refresh
        </Button>
        <Button
          variant="subtle"
          onClick={() => toast.report(clear.mutateAsync(byId(app.id)), "List cleared.")}
        >
          Clear the list
        </Button>
      </Group>
    </Section>
  );
}

/** One page load brings dozens of rows, which would bury the scripts that this list is for. */
const FEW = 3;

function Browsers({ app, rows }: { app: App; rows: Schemas["Observation"][] }) {
  const [all, setAll] = useState(false);
  return (
    <>
      <Title order={3}>Browsers that were not signed in</Title>
      <Text size="sm">
        These are usually colleagues, and need nothing: once you enforce, they are asked to sign in. Make a
        path public only if outsiders should see it.
        {!app.from_flags && (
          <>
            {" "}
            To learn now whether someone would get in, have them open <Code>{app.url}/_stagedoor/login</Code>{" "}
            once.
          </>
        )}
      </Text>
      <ObservationsTable
        app={app}
        label="Browsers that were not signed in"
        rows={all ? rows : rows.slice(0, FEW)}
      />
      {!all && rows.length > FEW && (
        <Button variant="default" mx="auto" onClick={() => setAll(true)}>
          Show all {rows.length}
        </Button>
      )}
    </>
  );
}
