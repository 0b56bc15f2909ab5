import { load } from "js-yaml";
import { expect, test } from "vitest";
import { whoMayCall } from "./callers";
import { type Contract, flatten, operationsOf } from "./contract";
import { curlFor } from "./curl";
import { byTopic } from "./topics";

const [source = ""] = Object.values(
  import.meta.glob<string>("../../../../openapi.yaml", { query: "?raw", import: "default", eager: true }),
);
const contract = load(source) as Contract;
const operations = operationsOf(contract);

function named(id: string) {
  const found = operations.find(({ operationId }) => operationId === id);
  if (!found) throw new Error(`The contract has no ${id}.`);
  return found;
}
const curl = (id: string) => curlFor(contract, named(id), "https://door.test/base/");

test("every operation of the contract is listed once, with its path's parameters and an example", () => {
  const listed = byTopic(operations, "").flatMap(([, members]) => members);
  expect(listed).toHaveLength(source.match(/^ +operationId:/gm)?.length ?? -1);
  for (const { operationId, path, parameters } of listed) {
    expect(parameters.filter((one) => one.in === "path")).toHaveLength(path.split("{").length - 1);
    expect(curl(operationId)).not.toMatch(/undefined|\[object/);
  }
});

test("who may call an operation follows its declarations", () => {
  expect(whoMayCall(named("getHealth"))).toBe("Anyone, with no sign-in.");
  expect(whoMayCall(named("createGroup"))).toMatch(/^A superadmin.*`manage`.*10 minutes/);
  expect(whoMayCall(named("listUserSessions"))).toContain("An API key is refused");
});

test("an example has the base path, the right credential and the required fields", () => {
  expect(curl("changeMembers").split(" \\\n  ")).toEqual([
    "curl -X POST 'https://door.test/base/api/groups/ID/members'",
    '-H "Authorization: Bearer $KEY"',
    "-H 'Content-Type: application/json'",
    `-d '{"add":["ADD"]}'`,
  ]);
  expect(curl("listUserSessions")).toContain("$SESSION");
  expect(curl("previewImport")).toContain("-F 'file=@FILE'");
});

test("a schema that extends another has the fields of both", () => {
  const { required } = flatten(contract, { $ref: "#/components/schemas/NewKey" });
  expect(required).toEqual(expect.arrayContaining(["prefix", "key"]));
});
