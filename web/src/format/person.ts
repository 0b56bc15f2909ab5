export function nameOf(person: { display_name: string; username: string }): string {
  return person.display_name || person.username;
}

/** The first letters of the first and last words; of an email address, only the part before the @ counts. */
export function initials(name: string): string {
  const words = name.replace(/@.*/, "").match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}'’]*/gu) ?? [];
  const ends = words.length > 1 ? [words[0], words.at(-1)] : words;
  return ends.map((word) => [...(word ?? "")][0]?.toUpperCase()).join("") || "?";
}
