interface Findable {
  name: string;
  note?: string;
  words?: string;
}

/** As the server splits a search for people: without case or accents. */
const wordsOf = (text: string) =>
  text
    .normalize("NFKD")
    .replace(/\p{Mn}/gu, "")
    .toLowerCase()
    .split(/[^\p{L}\p{Nd}]+/u)
    .filter(Boolean);

/** 0 for no match. Higher is better: the whole name, then words of the name, then any other words. */
function score({ name, note = "", words = "" }: Findable, typed: string[]): number {
  const begins = (text: string) => typed.every((word) => wordsOf(text).some((one) => one.startsWith(word)));
  if (wordsOf(name).join(" ") === typed.join(" ")) return 4;
  if (begins(name)) return 3;
  if (begins(`${name} ${note} ${words}`)) return 2;
  // Some languages write no spaces between words.
  return wordsOf(name).join("").includes(typed.join("")) ? 1 : 0;
}

export function bestMatches<T extends Findable>(candidates: T[], text: string, limit: number) {
  const typed = wordsOf(text);
  const scored = candidates
    .map((one) => ({
      one,
      score: text && typed.length === 0 ? Number(one.name.includes(text)) : score(one, typed),
    }))
    .filter(({ score }) => score > 0)
    .toSorted((a, b) => b.score - a.score);
  return { results: scored.slice(0, limit).map(({ one }) => one), best: scored[0]?.score ?? 0 };
}
