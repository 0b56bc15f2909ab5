import { expect, test } from "vitest";
import { readFilters, toQueryString } from "./filters";

test("a range of one day covers the whole of that local day", () => {
  expect(readFilters({ from: "2030-01-31", to: "2030-01-31" })).toMatchObject({
    from: new Date(2030, 0, 31).toISOString(),
    to: new Date(2030, 1, 1).toISOString(),
  });
});

test("empty fields are left out of the export's address", () => {
  expect(toQueryString(readFilters({ actor: " a+b@example.com ", action: "", from: "" }))).toBe(
    "actor=a%2Bb%40example.com",
  );
});
