import { count } from "./count";

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const units = [
  ["year", 365 * DAY],
  ["day", DAY],
  ["hour", HOUR],
  ["minute", MINUTE],
] as const;

/** A length of time in its largest fitting unit: "5 minutes", "8 hours". */
export function duration(ms: number): string {
  // The slack lets a session that began a moment ago read "1 hour" and not "60 minutes".
  const unit = units.find(([, size]) => ms >= size * 0.99);
  if (!unit) return "less than a minute";
  return count(Math.round(ms / unit[1]), unit[0]);
}

/** A time this little ahead is the server's clock, not the future. */
const SKEW = 10_000;

export function relativeTime(at: string, now: number): string {
  const ahead = Date.parse(at) - now;
  if (Math.abs(ahead) < MINUTE) return ahead > SKEW ? "in under a minute" : "just now";
  return ahead > 0 ? `in ${duration(ahead)}` : `${duration(-ahead)} ago`;
}

export function fullTime(at: string): string {
  return new Date(at).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
}
