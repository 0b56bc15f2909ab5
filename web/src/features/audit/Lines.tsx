import { Anchor } from "@mantine/core";
import { Fragment, useState } from "react";
import { AppLink, GroupLink } from "@/components/links";
import { useApps } from "@/components/useApps";
import type { Line } from "./details";
import classes from "./Event.module.css";
import type { Field } from "./fields";
import { LongText } from "./LongText";

/** A longer list says how many items are folded away. */
const FEW = 10;

/** What an event changed. Each change has a line of its own, so that a long value cannot hide the next. */
export function Lines({ lines }: { lines: Line[] }) {
  const shown = lines.filter((line) => line.kind !== "value" || line.value.length > 0);
  if (shown.length === 0) return null;
  return (
    <ul className={classes.lines}>
      {shown.map((line, position) => (
        <li key={position} className={line.kind === "value" ? classes.fact : undefined}>
          {words(line)}{" "}
        </li>
      ))}
    </ul>
  );
}

function words(line: Line) {
  if (line.kind === "text") return <LongText text={line.text} />;
  const { field } = line;
  const show = (values: string[]) => <Values field={field} values={values} />;
  if (line.kind === "value")
    return (
      <>
        {field.label}: {show(line.value)}
      </>
    );

  const added = line.after.filter((item) => !line.before.includes(item));
  const removed = line.before.filter((item) => !line.after.includes(item));
  // Where some items stay, reading both lists would not show what changed.
  if (field.isList && added.length < line.after.length && added.length + removed.length > 0) {
    return (
      <>
        {field.label}: {added.length > 0 && <>added {show(added)}</>}
        {added.length > 0 && removed.length > 0 && " and "}
        {removed.length > 0 && <>removed {show(removed)}</>}
      </>
    );
  }
  return (
    <>
      {field.label}: from {show(line.before)} to {show(line.after)}
    </>
  );
}

function Values({ field, values }: { field: Field; values: string[] }) {
  const [whole, setWhole] = useState(false);
  if (values.length === 0) return field.none ?? "none";
  const shown = (whole ? values : values.slice(0, FEW)).map((value, position) => (
    <Fragment key={position}>
      {position > 0 && (field.names === "app" ? ", " : " ")}
      {field.names === "group" && <GroupLink name={value} />}
      {field.names === "app" && <AppName id={value} />}
      {!field.names && (
        <bdi className={classes.value}>
          <LongText text={value} />
        </bdi>
      )}
    </Fragment>
  ));
  if (values.length <= FEW) return shown;
  return (
    <>
      {shown}{" "}
      <Anchor component="button" type="button" inherit aria-expanded={whole} onClick={() => setWhole(!whole)}>
        {whole ? "Show fewer" : `Show ${values.length - FEW} more`}
      </Anchor>
    </>
  );
}

function AppName({ id }: { id: string }) {
  const apps = useApps();
  const app = apps?.find((one) => one.id === id);
  if (app) return <AppLink id={id}>{app.name}</AppLink>;
  return apps ? "a deleted app" : "an app";
}
