import { Anchor } from "@mantine/core";
import { Link } from "@tanstack/react-router";
import { Fragment, type ReactNode } from "react";
import { AppLink, PersonLink } from "@/components/links";
import { useApps } from "@/components/useApps";
import { useGroups } from "@/components/useGroups";
import { useHasRole } from "@/session/context";
import classes from "./Event.module.css";
import type { Event, Telling } from "./sentences";

/** An event's sentence, with a link to whatever it names that still exists. */
export function Sentence({ event, telling }: { event: Event; telling: Telling }) {
  const slots: Record<string, ReactNode> = {
    "{actor}": <Actor event={event} />,
    "{target}": (
      <bdi className={classes.name}>
        <Target event={event} />
      </bdi>
    ),
    "{name}": <bdi className={classes.value}>{telling.name}</bdi>,
  };
  return telling.sentence
    .split(/(\{\w+\})/)
    .map((part, position) => <Fragment key={position}>{position % 2 ? slots[part] : part}</Fragment>);
}

function Actor({ event }: { event: Event }) {
  if (event.actor_type === "system") return "Stagedoor";
  if (event.actor_type === "cli") return "The command line";
  if (event.actor_type === "directory") return "The directory sync";
  if (!event.actor_name) return "Someone who was not signed in";
  return (
    <bdi className={classes.name}>
      <PersonLink id={event.actor_id}>{event.actor_name}</PersonLink>
    </bdi>
  );
}

function Target({
  event: { action, target_type: type, target_id: id, target_name: name, owner_id },
}: {
  event: Event;
}) {
  const apps = useApps();
  const groups = useGroups();
  const seesSettings = useHasRole("superadmin");
  if (type === "key") return <PersonLink id={owner_id}>{name}</PersonLink>;
  if (action.endsWith(".delete")) return name;
  if (type === "user") return <PersonLink id={id}>{name}</PersonLink>;
  if (type === "app" && apps?.some((app) => app.id === id)) return <AppLink id={id}>{name}</AppLink>;
  if (type === "group" && groups?.some((group) => group.id === id)) {
    return (
      <Anchor renderRoot={(props) => <Link to="/groups/$id" params={{ id }} {...props} />}>{name}</Anchor>
    );
  }
  if (type === "provider" && seesSettings) {
    return (
      <Anchor renderRoot={(props) => <Link to="/settings" hash="providers" {...props} />}>{name}</Anchor>
    );
  }
  return name;
}
