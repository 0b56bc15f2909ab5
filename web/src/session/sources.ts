import type { Schemas } from "@/api/types";
import { useOptions } from "./context";

type Person = Pick<Schemas["User"], "source" | "role" | "groups" | "group_sources">;

/** Puts a source into words that fit after "from". A provider that is off goes by its short name. */
export function useSourceName(): (source: string) => string {
  const { providers } = useOptions();
  return (source) => {
    if (source === "directory") return "the directory";
    const name = source.replace(/^oauth_/, "");
    return providers.find((provider) => provider.name === name)?.label ?? name;
  };
}

/** Whether the directory decides this person's name and email. A sync leaves superadmins alone. */
export function isSynced({ source, role }: Pick<Person, "source" | "role">): boolean {
  return source === "directory" && role !== "superadmin";
}

/** The groups that were given here, whether or not a source gives them too. */
export function localGroups({ groups, group_sources }: Pick<Person, "groups" | "group_sources">): string[] {
  // A Map, as a group may be called "constructor".
  const sources = new Map(Object.entries(group_sources ?? {}));
  return groups.filter((group) => sources.get(group)?.includes("local") ?? true);
}

/** The other groups, by the source that gives them. */
export function outsideGroups({ group_sources }: Pick<Person, "group_sources">): [string, string[]][] {
  const bySource = new Map<string, string[]>();
  for (const [group, sources] of Object.entries(group_sources ?? {})) {
    for (const source of sources) bySource.set(source, [...(bySource.get(source) ?? []), group]);
  }
  return [...bySource].filter(([source]) => source !== "local");
}
