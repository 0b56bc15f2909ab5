import { confirmAuthenticator, totp } from "./support/factors";
import {
  button,
  checkScreen,
  copyable,
  createKey,
  demandProof,
  dialog,
  field,
  fill,
  link,
  row,
  rowAction,
} from "./support/screens";
import { expect, test } from "./support/test";

test("a promotion waits in each browser until it has shown a second factor", async ({
  page,
  elsewhere,
  door,
}) => {
  await door.call("PUT", "/api/settings", { second_factor_from: "admin" });
  const grace = await door.addPerson("grace", { display_name: "Grace Hopper" });
  await door.visit(page, "/", grace);
  await door.visit(elsewhere, "/", grace);
  await door.call("PUT", `/api/users/${grace.id}`, { role: "superadmin" });

  await page.reload();
  await expect(page.getByRole("alert")).toContainText("Superadmin, needs a second factor");
  await expect(link(page, "People")).toBeHidden();
  await checkScreen(page, "pending-role");
  await link(page, "Set one up").click();
  await expect(button(page, "Set up an authenticator app")).toBeInViewport();
  await button(page, "Set up an authenticator app").click();
  const { secret, recoveryCodes } = await confirmAuthenticator(page);
  await button(page, "Done").click();
  await link(page, "People").click();
  await expect(row(page, "Ada Lovelace")).toBeVisible();

  await elsewhere.reload();
  await expect(link(elsewhere, "People")).toBeHidden();
  await button(elsewhere, "Show it now").click();
  await fill(dialog(elsewhere), { "Your password": grace.password, Code: "not a code" });
  await button(elsewhere, "Confirm").click();
  await expect(field(elsewhere, "Code")).toHaveAttribute("aria-invalid", "true");
  await checkScreen(elsewhere, "reauthenticate-code");
  await field(elsewhere, "Code").fill(totp(secret, "next"));
  await button(elsewhere, "Confirm").click();
  await expect(link(elsewhere, "People")).toBeVisible();
  await expect(elsewhere.getByText("needs a second factor")).toBeHidden();

  // From now on this browser's every reauthentication asks for the factor.
  await link(elsewhere, "API keys").click();
  await expect(elsewhere.getByText("No keys yet")).toBeVisible();
  await demandProof(elsewhere, "/api/keys");
  await createKey(elsewhere, "Render");
  await fill(elsewhere, { "Your password": grace.password, Code: recoveryCodes[0] ?? "" });
  await button(elsewhere, "Confirm").click();
  await expect(copyable(elsewhere, "API key")).toContainText("dbb_");
});

test("whoever promotes someone is told that it will wait", async ({ page, door }) => {
  await door.addPerson("grace", { display_name: "Grace Hopper" });
  await door.visit(page, "/people");
  await door.call("PUT", "/api/settings", { second_factor_from: "admin" });
  await rowAction(page, "Grace Hopper", "Edit");
  await field(page, "Role").selectOption("admin");
  await expect(dialog(page)).toContainText("a promotion waits");
  await checkScreen(page, "person-promotion-waits");
  await field(page, "Role").selectOption("user");
  await expect(dialog(page)).not.toContainText("a promotion waits");
});
