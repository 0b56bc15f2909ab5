import classes from "./ClaimedName.module.css";

/** What a stranger calls itself, boxed and cut short so that it cannot pass for Stagedoor's own words. */
export function ClaimedName({ name }: { name: string }) {
  if (!name) return "No name given";
  return (
    <bdi className={classes.name} title={name}>
      {name}
    </bdi>
  );
}
