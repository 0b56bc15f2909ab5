import { afterEach, expect, test, vi } from "vitest";
import { endOf, lastDay } from "./expiry";

afterEach(() => vi.unstubAllEnvs());

test.each([
  ["Europe/Berlin", "2027-03-28", "2027-03-28T22:00:00.000Z"],
  ["America/Los_Angeles", "2027-12-31", "2028-01-01T08:00:00.000Z"],
  ["Pacific/Auckland", "2028-02-29", "2028-02-29T11:00:00.000Z"],
])("in %s, %s lasts until %s", (zone, day, end) => {
  vi.stubEnv("TZ", zone);
  expect(endOf(day)).toBe(end);
  expect(lastDay(end)).toBe(day);
});

test("no date means never", () => {
  expect([endOf(""), lastDay(undefined)]).toEqual([null, ""]);
});
