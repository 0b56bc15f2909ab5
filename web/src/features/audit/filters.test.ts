import { expect, test } from "vitest";
import { formValues } from "@/components/formValues";
import { readFilters, toQueryString } from "./filters";

function filtersOf(fields: Record<string, string>) {
  const data = new FormData();
  for (const [name, value] of Object.entries(fields)) data.set(name, value);
  return readFilters(formValues(data));
}

test("a range of one day covers the whole of that local day", () => {
  expect(filtersOf({ from: "2030-01-31", to: "2030-01-31" })).toMatchObject({
    from: new Date(2030, 0, 31).toISOString(),
    to: new Date(2030, 1, 1).toISOString(),
  });
});

test("empty fields are left out of the export's address", () => {
  expect(toQueryString(filtersOf({ actor: " a+b@example.com ", action: "", from: "" }))).toBe(
    "actor=a%2Bb%40example.com",
  );
});
