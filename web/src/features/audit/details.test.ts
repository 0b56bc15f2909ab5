import { expect, test } from "vitest";
import { fullTime } from "@/format/time";
import { readDetail } from "./details";

const change = (label: string, before: string[], after: string[]) => ({ field: { label }, before, after });

test("each field is a change with a before and an after", () => {
  const at = "2030-01-31T12:00:00Z";
  expect(
    readDetail(
      `role: user → admin; groups: [] → [finance "night shift"]; expires_at: (none) → ${at}; password set`,
    ),
  ).toMatchObject([
    change("Role", ["User"], ["Admin"]),
    change("Groups", [], ["finance", "night shift"]),
    change("Expires", [], [fullTime(at)]),
    { text: "password set" },
  ]);
});

test.each([
  ["rules", '{"/admin/*" methods [] min_role admin groups []}', "/admin/* needs the role Admin"],
  ["rules", "{/admin/* [] admin []}", "/admin/* needs the role Admin"],
  ["rules", "{/api/* [POST PUT]  [editors]}", "POST, PUT /api/* needs the group editors"],
  [
    "rules",
    '{"/a b" methods [GET] min_role (none) groups ["x} y" z] networks [10.0.0.0/8] second_factor}',
    "GET /a b needs the group x} y or z and an address in 10.0.0.0/8 and a second factor",
  ],
  ["exemptions", '{"/ping" methods [] networks [10.0.0.0/8]}', "/ping is open to 10.0.0.0/8"],
  ["routes", '{"/v2" upstream "http://b" strip_prefix true}', "/v2 goes to http://b, without that prefix"],
  ["headers", '{X-User "{username}; a → b"}', "X-User: {username}; a → b"],
  ["headers", "{X-Token secret #1234abcd}", "X-Token: a secret (#1234abcd)"],
])("%s: %s reads in words", (field, stored, words) => {
  expect(readDetail(`${field}: [] → [${stored}]`)).toMatchObject([{ before: [], after: [words] }]);
});

test.each([
  [String.raw`"x; role: user → \"admin\""`, 'x; role: user → "admin"'],
  ['"(none)"', "(none)"],
  ["[a b]", "[a b]"],
  ["true", "true"],
])("the name %s stays a name", (stored, name) => {
  expect(readDetail(`display_name: Bob → ${stored}`)).toMatchObject([change("Name", ["Bob"], [name])]);
});

test.each([
  'display_name: a → "b; role: user → admin',
  "display_name: a → b → c",
  "display_name: a → b; role: user → admin; role: user → readonly",
  "rules: [] → [{/a [] admin",
  'rules: [] → [{"/a" methods [] min_role admin groups [] at_night}]',
  "groups: none → [a]",
])("what is in doubt stays as it was stored: %s", (detail) => {
  expect(readDetail(detail)).toEqual([{ kind: "text", text: detail }]);
});
