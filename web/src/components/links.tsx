import { Anchor, Badge, Group } from "@mantine/core";
import { Link } from "@tanstack/react-router";
import type { ReactNode } from "react";
import { useHasRole } from "@/session/context";
import classes from "./links.module.css";
import { sameName, useGroups } from "./useGroups";

interface Props {
  /** Without one there is nothing to link to, as for something that was deleted. */
  id: string | undefined;
  children: ReactNode;
}

/** A link to a person's page, or plain text for those who may not open it. */
export function PersonLink({ id, children }: Props) {
  if (!useHasRole("superadmin") || !id) return children;
  return (
    <Anchor renderRoot={(props) => <Link to="/people/$id" params={{ id }} {...props} />}>{children}</Anchor>
  );
}

export type AppTab = "access" | "connect" | "openid" | "upstream" | "programs" | "observe" | "details";

/** A link to an app's page, or plain text for those who may not open it. */
export function AppLink({ id, tab, section, children }: Props & { tab?: AppTab; section?: string }) {
  if (!useHasRole("admin") || !id) return children;
  return (
    <Anchor
      renderRoot={(props) => (
        <Link to="/apps/$id" params={{ id }} search={{ tab }} hash={section} {...props} />
      )}
    >
      {children}
    </Anchor>
  );
}

/** A badge that links to a group's page, if the group exists and the reader may open it. */
export function GroupLink({ name }: { name: string }) {
  const id = useGroups()?.find((group) => sameName(group.name, name))?.id;
  if (!id)
    return (
      <Badge component="span" color="gray">
        {name}
      </Badge>
    );
  return (
    <Badge
      color="gray"
      className={classes.badge}
      renderRoot={(props) => <Link to="/groups/$id" params={{ id }} {...props} />}
    >
      {name}
    </Badge>
  );
}

export function GroupLinks({ names }: { names: string[] }) {
  if (names.length === 0) return null;
  return (
    <Group gap={4}>
      {names.map((name) => (
        <GroupLink key={name} name={name} />
      ))}
    </Group>
  );
}
