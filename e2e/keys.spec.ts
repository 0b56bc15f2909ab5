import { execSync } from "node:child_process";
import { installed } from "./support/programs";
import {
  button,
  checkScreen,
  copyable,
  createKey,
  demandProof,
  dialog,
  field,
  row,
  rowAction,
  signIn,
} from "./support/screens";
import { OWNER } from "./support/stagedoor";
import { expect, test } from "./support/test";

test("a key is made, used, renamed, disabled, enabled and deleted", async ({ page, door }) => {
  installed("curl");
  await door.visit(page, "/keys");
  await button(page, "Create key").click();
  await field(page, "Name").fill("Nightly backup");
  await field(page, "Expires").selectOption("In 7 days");
  await field(page, "Read-only").check();
  await checkScreen(page, "key-create");
  await button(page, "Create").click();

  const key = await copyable(page, "API key").innerText();
  expect(key).toMatch(/^dbb_[a-z0-9]{32}$/);
  const command = await copyable(page, "Try it").innerText();
  const reply = execSync(`${command} --silent --noproxy '*'`, { encoding: "utf8" });
  expect(JSON.parse(reply)).toMatchObject({ username: OWNER.username });
  await checkScreen(page, "key-shown");
  await button(page, "Done").click();
  await expect(page.getByText(key)).toHaveCount(0);
  await expect(row(page, "Nightly backup")).toContainText(/Read-only.*in 7 days/);

  await rowAction(page, "Nightly backup", "Rename");
  await field(page, "Name").fill("Backup");
  await button(dialog(page), "Rename").click();
  await expect(button(page, "Actions for Backup")).toBeFocused();

  await rowAction(page, "Backup", "Disable");
  await expect(row(page, "Backup")).toContainText("Disabled");
  expect(await door.statusOf(key)).toBe(401);
  await checkScreen(page, "keys");
  await rowAction(page, "Backup", "Enable");
  await expect(row(page, "Backup")).toContainText("Active");
  expect(await door.statusOf(key)).toBe(200);

  await rowAction(page, "Backup", "Delete");
  await button(page, "Delete key").click();
  await expect(page.getByText("No keys yet")).toBeVisible();
  expect(await door.statusOf(key)).toBe(401);
});

test("the Copy button works on plain http", async ({ page, door }) => {
  await page.goto(`http://door.test:${door.port}/keys`);
  expect(await page.evaluate(() => isSecureContext)).toBe(false);
  await signIn(page);
  await createKey(page, "Panel");
  const key = await copyable(page, "API key").innerText();
  await button(page.getByRole("figure", { name: "API key" }), "Copy").click();
  await expect(button(page, "Copied")).toBeVisible();
  await button(page, "Done").click();

  await button(page, "Create key").click();
  await field(page, "Name").press("ControlOrMeta+v");
  await expect(field(page, "Name")).toHaveValue(key);
});

test("a call that needs fresh proof asks for the password, then goes through", async ({ page, door }) => {
  await door.visit(page, "/keys");
  await expect(page.getByText("No keys yet")).toBeVisible();
  await demandProof(page, "/api/keys", 2);
  await button(page, "Create key").click();
  await field(page, "Name").fill("Deploy");
  const proof = page.getByRole("dialog", { name: "Confirm that it is you" });

  await button(page, "Create").click();
  await field(proof, "Your password").press("Escape");
  await expect(proof).toBeHidden();
  await expect(field(page, "Name")).toHaveValue("Deploy");

  await button(page, "Create").click();
  await field(proof, "Your password").fill("not my password");
  await button(proof, "Confirm").click();
  await expect(field(proof, "Your password")).toHaveAttribute("aria-invalid", "true");
  await checkScreen(page, "reauthenticate");
  await field(proof, "Your password").fill(OWNER.password);
  await button(proof, "Confirm").click();
  expect(await door.statusOf(await copyable(page, "API key").innerText())).toBe(200);
});
