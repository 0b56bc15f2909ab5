import { expect, test } from "vitest";
import { DAY, duration, HOUR, MINUTE, relativeTime } from "./time";

test.each([
  [-5, "less than a minute"],
  [30_000, "less than a minute"],
  [5 * MINUTE - 200, "5 minutes"],
  [HOUR - 2000, "1 hour"],
  [8 * HOUR, "8 hours"],
  [7 * DAY, "7 days"],
])("%d ms reads as %s", (ms, text) => {
  expect(duration(ms)).toBe(text);
});

test.each([
  ["2030-01-01T12:00:05Z", "just now"],
  ["2030-01-01T12:00:20Z", "in under a minute"],
  ["2030-01-01T09:00:00Z", "3 hours ago"],
  ["2030-01-03T12:00:00Z", "in 2 days"],
])("at noon on 1 January, %s reads as %s", (at, text) => {
  expect(relativeTime(at, Date.parse("2030-01-01T12:00:00Z"))).toBe(text);
});
