import { startNotes } from "./support/apps";
import { checkScreen, copyable, field, link } from "./support/screens";
import { Stagedoor } from "./support/stagedoor";
import { expect, test } from "./support/test";

test("the API reference is loaded when opened, from this server alone, under its base path", async ({
  page,
  lab,
}) => {
  const door = await Stagedoor.withOwner(lab, { upstream: await startNotes(lab) });
  const requested: string[] = [];
  page.on("request", (request) => requested.push(request.url()));
  await door.visit(page, "/keys");
  await expect(page.getByRole("navigation")).toContainText(/Version \S+/);
  expect(requested.filter((url) => /openapi|Reference/.test(url))).toEqual([]);

  await link(page, "API reference").click();
  await field(page, "Search the API").fill("many members");
  await page.reload();
  await expect(page.getByRole("main").getByRole("group")).toHaveCount(1);
  await page.getByText("Add and remove many members").click();
  await expect(page.getByRole("main")).toContainText(
    "A superadmin, with a session or an API key that has manage",
  );
  await expect(copyable(page, "Example")).toContainText(`curl -X POST '${door.base}/api/groups/ID/members'`);
  await checkScreen(page, "api-reference");
  expect(requested.filter((url) => !url.startsWith(`${door.base}/`))).toEqual([]);
});
