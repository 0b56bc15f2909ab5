/** Splits at each separator outside quotes, and outside brackets if asked. Undefined if either is left open. */
export function split(text: string, separator: string, { brackets = false } = {}): string[] | undefined {
  const pieces: string[] = [];
  let [start, depth, quoted] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    if (quoted) {
      if (character === "\\") at++;
      else if (character === '"') quoted = false;
    } else if (character === '"') quoted = true;
    else if (brackets && "[{".includes(character)) depth++;
    else if (brackets && "]}".includes(character)) depth--;
    else if (depth === 0 && text.startsWith(separator, at)) {
      pieces.push(text.slice(start, at));
      start = at + separator.length;
      at = start - 1;
    }
  }
  return quoted || depth !== 0 ? undefined : [...pieces, text.slice(start)];
}

/** Undoes Go's quoting. Escapes of unprintable characters stay, so that they can be seen. */
export function unquote(text: string): string {
  return /^"(?:[^"\\]|\\.)*"$/s.test(text) ? text.slice(1, -1).replace(/\\(["\\])/g, "$1") : text;
}

/** The items of `[a "b c"]`, or undefined for anything else. */
export function list(text: string): string[] | undefined {
  if (!text.startsWith("[") || !text.endsWith("]")) return undefined;
  return split(text.slice(1, -1), " ")?.filter(Boolean).map(unquote);
}

/** The words of each record in `[{a [b c]} {d []}]`, or undefined for anything else. */
export function records(text: string): string[][] | undefined {
  if (text === "[]") return [];
  if (!text.startsWith("[{") || !text.endsWith("}]")) return undefined;
  const all = split(text.slice(1, -1), " ", { brackets: true })?.map((record) =>
    record.startsWith("{") ? split(record.slice(1, -1), " ", { brackets: true }) : undefined,
  );
  return all?.every((words) => words !== undefined) ? all : undefined;
}
