import "@mantine/charts/styles.layer.css";
import { Anchor, Button, SimpleGrid, Text } from "@mantine/core";
import { Link } from "@tanstack/react-router";
import { useState } from "react";
import { $api } from "@/api/client";
import type { Schemas } from "@/api/types";
import { Loaded } from "@/components/Loaded";
import { AppLink } from "@/components/links";
import { Section } from "@/components/Section";
import { DayChart, total } from "./DayChart";
import classes from "./Overview.module.css";

export function ActivitySections() {
  const activity = $api.useQuery("get", "/api/overview/activity");
  const log = (outcome: Schemas["Outcome"], counts: number[]) => (
    <>
      {total(counts)} in 30 days.{" "}
      <Anchor renderRoot={(props) => <Link to="/audit" search={{ action: "login", outcome }} {...props} />}>
        See them
      </Anchor>
    </>
  );
  return (
    <Loaded query={activity}>
      {({ days, sign_ins, failures, apps }) => (
        <>
          <SimpleGrid cols={{ base: 1, md: 2 }} spacing="lg">
            <Section title="Sign-ins" lead={log("success", sign_ins)} wide>
              <DayChart label="Sign-ins" days={days} counts={sign_ins} />
            </Section>
            <Section title="Failed sign-ins" lead={log("failure", failures)} wide>
              <DayChart label="Failed sign-ins" days={days} counts={failures} alarming />
            </Section>
          </SimpleGrid>
          {apps.length > 0 && <UseSection days={days} apps={apps} />}
        </>
      )}
    </Loaded>
  );
}

const PAGE = 10;

function UseSection({ days, apps }: Pick<Schemas["Activity"], "days" | "apps">) {
  const [shown, setShown] = useState(PAGE);
  return (
    <Section
      title="Use of each app"
      lead="Requests let through and OpenID sign-ins, on each of 30 days in UTC. Every app has its own scale."
      wide
    >
      <ul className={classes.uses}>
        {apps.slice(0, shown).map(({ id, name, uses }) => (
          <li key={id}>
            <Text size="sm" fw={600}>
              <AppLink id={id}>{name}</AppLink>
            </Text>
            <DayChart label={`Use of ${name}`} days={days} counts={uses} small />
            <Text size="sm" className={classes.total}>
              {total(uses)}
            </Text>
          </li>
        ))}
      </ul>
      {apps.length > shown && (
        <Button variant="default" mx="auto" onClick={() => setShown(shown + PAGE)}>
          Show more
        </Button>
      )}
    </Section>
  );
}
