import { expect, test } from "vitest";
import { localGroups, outsideGroups } from "./sources";

test("a group that is given both here and outside is listed as both", () => {
  const person = {
    groups: ["colour", "constructor", "editors"],
    group_sources: { colour: ["directory", "local"], editors: ["directory", "oauth_github"] },
  };
  expect(localGroups(person)).toEqual(["colour", "constructor"]);
  expect(outsideGroups(person)).toEqual([
    ["directory", ["colour", "editors"]],
    ["oauth_github", ["editors"]],
  ]);
});
