import { expect, test } from "vitest";
import { initials } from "./person";

test.each([
  ["Ada King Lovelace", "AL"],
  ["ada", "A"],
  ["grace.hopper@navy.example", "GH"],
  ["Émile O'Brien", "ÉO"],
  ["𠮷田", "𠮷"],
  ["---", "?"],
])("the initials of %s are %s", (name, expected) => {
  expect(initials(name)).toBe(expected);
});
