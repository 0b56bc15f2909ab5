import { expectInside, guardNotes } from "./support/guarded";
import { button, checkScreen, field, heading, link, loginScreen } from "./support/screens";
import { expect, test } from "./support/test";

test("an API key signs in to a session that has its limits and ends with it", async ({ page, lab }) => {
  const { door, deepLink } = await guardNotes(lab);
  const { id, key } = await door.addKey();
  await page.goto(deepLink);
  await button(page, "Use an API key").click();
  await field(page, "API key").fill(key);
  await checkScreen(page, "key-login");
  await button(page, "Sign in").click();
  await expectInside(page, deepLink);

  await link(page, "API keys").click();
  await expect(heading(page, "Not with an API key")).toBeVisible();
  await expect(link(page, "People")).toBeHidden();
  await link(page, "Go to your apps").click();
  await expect(link(page, "Open the app")).toHaveAttribute("href", "/");

  await door.call("DELETE", `/api/keys/${id}`);
  await expect(button(page, "Use an API key")).toBeVisible();
  await door.call("PUT", "/api/settings", { key_login: false });
  await page.reload();
  await expect(loginScreen(page)).toBeVisible();
  await expect(button(page, "Use an API key")).toBeHidden();
});
