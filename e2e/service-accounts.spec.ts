import type { Schemas } from "../web/src/api/types";
import { addTools, postTo } from "./support/consent";
import {
  button,
  checkScreen,
  copyable,
  createKey,
  dialog,
  field,
  heading,
  row,
  rowAction,
} from "./support/screens";
import { expect, test } from "./support/test";

const ROLES = ["Read-only", "User"];

test("a new service account leads to its first key, and its keys are listed and deleted", async ({
  lab,
  door,
  page,
}) => {
  const app = await addTools(lab, door, { groups: ["render"] });
  await door.visit(page, "/people");
  await button(page, "Add service account").click();
  await field(page, "Name").fill("render-farm");
  await expect(field(page, "Role").getByRole("option")).toHaveText(ROLES);
  await page.getByRole("combobox", { name: "Groups" }).fill("render");
  await page.keyboard.press("Enter");
  await checkScreen(page, "service-add");
  await button(page, "Add").click();

  await expect(heading(page, "Create a key for render-farm")).toBeVisible();
  await expect(field(page, "Can manage Stagedoor")).toHaveCount(0);
  await field(page, "Name").fill("Node 1");
  await field(page, "Only for some apps").check();
  await field(page, "Edit tools").check();
  await checkScreen(page, "service-key-create");
  await button(page, "Create").click();
  const first = await copyable(page, "API key").innerText();
  await button(page, "Done").click();
  expect(await postTo(app, first)).toBe(200);
  await expect(row(page, "render-farm")).toContainText("Service account");
  await checkScreen(page, "people-service");

  await rowAction(page, "render-farm", "Keys");
  await createKey(page, "Nightly transcode");
  const second = await copyable(page, "API key").innerText();
  await button(page, "Done").click();
  const keys = page.getByRole("table", { name: "API keys" });
  await expect(row(keys, "Node 1")).toContainText("Edit tools");
  await expect(page.getByText(second)).toHaveCount(0);
  await checkScreen(page, "service-keys");
  await button(row(keys, "Node 1"), "Delete").click();
  await button(page, "Delete key").click();
  await expect(row(keys, "Node 1")).toBeHidden();
  expect([await postTo(app, first), await postTo(app, second)]).toEqual([401, 200]);
});

test("a service account is edited, disabled and deleted, and offers nothing about signing in", async ({
  lab,
  door,
  page,
}) => {
  const app = await addTools(lab, door);
  const account = { username: "backup", role: "user", service: true };
  const { user } = await door.call<Schemas["NewUser"]>("POST", "/api/users", account);
  const { key } = await door.call<Schemas["NewKey"]>("POST", `/api/users/${user.id}/keys`, { name: "Cron" });
  expect(await postTo(app, key)).toBe(200);
  await door.visit(page, "/people");
  await button(page, "Actions for backup").click();
  await expect(page.getByRole("menuitem")).toHaveText(["Keys", "Edit", "Disable", "Delete"]);

  await page.getByRole("menuitem", { name: "Edit" }).click();
  await expect(field(page, "Role").getByRole("option")).toHaveText(ROLES);
  await expect(field(page, "Email")).toHaveCount(0);
  await field(page, "Role").selectOption("Read-only");
  await button(page, "Save").click();
  await expect(dialog(page)).toBeHidden();
  expect(await postTo(app, key)).toBe(403);

  await rowAction(page, "backup", "Disable");
  await expect(row(page, "backup")).toContainText("Disabled");
  expect(await postTo(app, key)).toBe(401);
  await rowAction(page, "backup", "Delete");
  await button(page, "Delete service account").click();
  await expect(row(page, "backup")).toBeHidden();
});
