import { expect, test } from "vitest";
import { bestMatches } from "./match";

const things = [
  { name: "Café finance reports" },
  { name: "Email", words: "smtp" },
  { name: "Refinancing" },
  { name: "finance" },
  { name: "社内ウィキ" },
];

test.each([
  ["FINANCE", ["finance", "Café finance reports"]],
  ["financ", ["Café finance reports", "finance", "Refinancing"]],
  ["rep cafe", ["Café finance reports"]],
  ["smt", ["Email"]],
  ["ウィキ", ["社内ウィキ"]],
  ["(*", []],
  ["", ["Café finance reports", "Email", "Refinancing"]],
])("%j finds %j", (text, names) => {
  expect(bestMatches(things, text, 3).results.map(({ name }) => name)).toEqual(names);
});
