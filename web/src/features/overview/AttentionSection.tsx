import { Anchor, Badge, Group, Text } from "@mantine/core";
import { IconCircleCheck } from "@tabler/icons-react";
import { Link } from "@tanstack/react-router";
import { $api } from "@/api/client";
import type { Schemas } from "@/api/types";
import { Loaded } from "@/components/Loaded";
import { AppLink, type AppTab, PersonLink } from "@/components/links";
import { Section } from "@/components/Section";
import classes from "./Overview.module.css";

type Finding = Schemas["Finding"];

/** Each kind's label, and the tab of an app or the state of people that has its cure. */
const kinds = new Map<string, { label: string; tab?: AppTab; state?: Schemas["UserState"] }>([
  ["app_down", { label: "Down", tab: "connect" }],
  ["app_unguarded", { label: "Unguarded", tab: "connect" }],
  ["app_observing", { label: "Observing", tab: "observe" }],
  ["app_damaged", { label: "Damaged" }],
  ["app_no_secret", { label: "No secret", tab: "openid" }],
  ["locked", { label: "Locked", state: "locked" }],
  ["expiring", { label: "Account expires", state: "expiring" }],
  ["key_expiring", { label: "Key expires" }],
  ["no_second_factor", { label: "No second factor", state: "no_second_factor" }],
  ["directory", { label: "Directory" }],
]);

export function AttentionSection() {
  const overview = $api.useQuery("get", "/api/overview");
  return (
    <Section title="Needs attention" wide>
      <Loaded query={overview}>
        {({ attention }) =>
          attention.length === 0 ? (
            <Group gap="xs">
              <IconCircleCheck color="var(--mantine-color-green-light-color)" aria-hidden />
              Nothing does.
            </Group>
          ) : (
            <ul className={classes.findings}>
              {attention.map((finding, position) => (
                <li key={position}>
                  <Badge color={finding.problem ? "red" : "yellow"}>
                    {kinds.get(finding.kind)?.label ?? "Server"}
                  </Badge>
                  <Text size="sm">
                    <Words finding={finding} />
                  </Text>
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
    </Section>
  );
}

function Words({ finding: { kind, subject, message, app_id, user_id } }: { finding: Finding }) {
  const { tab, state } = kinds.get(kind) ?? {};
  if (!subject)
    return (
      <>
        {message}{" "}
        {state && (
          <Anchor renderRoot={(props) => <Link to="/people" search={{ state }} {...props} />}>See who</Anchor>
        )}
      </>
    );
  const name = app_id ? (
    <AppLink id={app_id} tab={tab}>
      {subject}
    </AppLink>
  ) : user_id ? (
    <PersonLink id={user_id}>{subject}</PersonLink>
  ) : kind === "directory" ? (
    <Anchor renderRoot={(props) => <Link to="/settings" hash="directory" {...props} />}>
      The directory’s sync
    </Anchor>
  ) : (
    subject.replace(/^./, (first) => first.toUpperCase())
  );
  return (
    <>
      <b>{name}</b>
      <br />
      {message}
    </>
  );
}
