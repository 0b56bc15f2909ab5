import { Button, Group } from "@mantine/core";
import { useState } from "react";
import { $api, byId } from "@/api/client";
import type { App } from "@/api/types";
import { Loaded } from "@/components/Loaded";
import { RefusalsTable } from "@/components/RefusalsTable";
import { Section } from "@/components/Section";

const AT_FIRST = 8;

export function RefusalsSection({ app }: { app: App }) {
  const query = $api.useQuery("get", "/api/apps/{id}/refusals", byId(app.id));
  const [all, setAll] = useState(false);
  const total = query.data?.refusals.length ?? 0;
  return (
    <Section
      title="Latest refusals"
      anchor="refusals"
      lead="People who were signed in, and why they were turned away."
      wide
    >
      <Loaded query={query}>
        {({ refusals }) => (
          <RefusalsTable refusals={all ? refusals : refusals.slice(0, AT_FIRST)} by="person" />
        )}
      </Loaded>
      <Group gap="xs">
        <Button variant="default" loading={query.isRefetching} onClick={() => query.refetch()}>
          Refresh
        </Button>
        {!all && total > AT_FIRST && (
          <Button variant="subtle" onClick={() => setAll(true)}>
            Show all {total}
          </Button>
        )}
      </Group>
    </Section>
  );
}
