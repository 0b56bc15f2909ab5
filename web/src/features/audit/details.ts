import { type Field, fieldNamed } from "./fields";
import { split } from "./scan";

/** One line beneath an event's sentence. */
export type Line =
  | { kind: "text"; text: string }
  | { kind: "value"; field: Field; value: string[] }
  | { kind: "change"; field: Field; before: string[]; after: string[] };

/**
 * Reads a detail that the server's audit.Diff wrote: `role: user → admin; groups: [a b]`. Only such a detail may be
 * given, as elsewhere a person's own text is not quoted. Whatever is in doubt comes back whole, as text.
 */
export function readDetail(detail: string): Line[] {
  if (detail === "") return [];
  const lines = split(detail, "; ")?.map(readLine);
  const labels = lines?.flatMap((line) => (line && line.kind !== "text" ? [line.field.label] : [])) ?? [];
  // No change names a field twice, so that is a name from before they were quoted.
  const sound = lines?.every((line) => line !== undefined) && new Set(labels).size === labels.length;
  return sound ? lines.filter((line) => line !== undefined) : [{ kind: "text", text: detail }];
}

function readLine(part: string): Line | undefined {
  const [, name, rest] = /^([a-z][a-z0-9_.]*): (.+)$/s.exec(part) ?? [];
  if (!name || !rest) return split(part, " → ")?.length === 1 ? { kind: "text", text: part } : undefined;
  const field = fieldNamed(name);
  const stored = split(rest, " → ") ?? [];
  const [first, second] = stored.map(field.read);
  if (stored.length === 1 && first) return { kind: "value", field, value: first };
  if (stored.length === 2 && first && second) return { kind: "change", field, before: first, after: second };
  return undefined;
}

/** For something new, which had no values before. */
export function withoutBefore(lines: Line[]): Line[] {
  return lines.map((line) =>
    line.kind === "change" ? { kind: "value", field: line.field, value: line.after } : line,
  );
}
