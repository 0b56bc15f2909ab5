import { Fragment } from "react";
import { GroupLink } from "@/components/links";
import { type Audience, aroundGroups } from "./audience";

/** Whom an app or a rule admits, with a link to each group. */
export function LinkedAudience({ of: audience }: { of: Audience }) {
  const { before, after } = aroundGroups(audience);
  return (
    <span>
      {before}
      {audience.groups?.map((name, index) => (
        <Fragment key={name}>
          {index > 0 && " or "}
          <GroupLink name={name} />
        </Fragment>
      ))}
      {after}
    </span>
  );
}
