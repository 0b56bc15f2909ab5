import { IconArrowRight } from "@tabler/icons-react";
import { base } from "@/api/base";
import type { Schemas } from "@/api/types";
import { Described } from "@/components/Described";
import { initials } from "@/format/person";
import classes from "./AppTiles.module.css";

export function AppTiles({ apps }: { apps: Schemas["AppLink"][] }) {
  return (
    <ul className={classes.tiles}>
      {apps.map((app) => (
        <li key={app.id}>
          <a href={app.url} className={classes.tile}>
            <span className={classes.door} aria-hidden>
              {initials(app.name)}
            </span>
            <Described name={app.name}>{new URL(app.url, base).host}</Described>
            <IconArrowRight size={18} aria-hidden />
          </a>
        </li>
      ))}
    </ul>
  );
}
