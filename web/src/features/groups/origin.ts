import type { Schemas } from "@/api/types";

/** Where a group came from and who fills it. Empty for one that is only kept here. */
export function origin(
  { source, sources = [] }: Schemas["Group"],
  sourceName: (source: string) => string,
): string {
  const others = sources.filter((one) => one !== source).map(sourceName);
  const made = source === "local" ? "Made here" : `From ${sourceName(source)}`;
  if (others.length > 0) return `${made}, also filled by ${new Intl.ListFormat("en").format(others)}`;
  return source === "local" ? "" : made;
}
