/** The names that hold the text in any letter case: the very name first, then those that begin with it. */
export function matchingNames(names: string[], text: string): string[] {
  const sought = text.toLowerCase();
  const rank = (name: string) => (name === sought ? 0 : name.startsWith(sought) ? 1 : 2);
  return names
    .filter((name) => name.toLowerCase().includes(sought))
    .toSorted((one, other) => rank(one.toLowerCase()) - rank(other.toLowerCase()));
}
