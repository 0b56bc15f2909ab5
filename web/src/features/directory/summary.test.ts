import { expect, test } from "vitest";
import { summarise } from "./summary";

const nothing = { dry_run: false, people: 1, added: 0, updated: 0, disabled: 0, enabled: 0 };

test("a summary names only what changed, and a preview claims nothing as done", () => {
  const busy = { ...nothing, people: 2500, added: 1200, disabled: 1 };
  expect(summarise(nothing)).toBe("Found 1 person. Nobody was changed.");
  expect(summarise(busy)).toBe("Found 2,500 people. Accounts here: 1,200 added, 1 disabled.");
  expect(summarise({ ...busy, dry_run: true })).toContain("1,200 would be added, 1 would be disabled");
});
