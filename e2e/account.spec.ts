import {
  button,
  checkScreen,
  dialog,
  field,
  fill,
  heading,
  loginScreen,
  pickFile,
  row,
  signIn,
} from "./support/screens";
import { NEW_PASSWORD, OWNER } from "./support/stagedoor";
import { expect, test } from "./support/test";

test("a wrong current password signs nobody out, and the right one signs out other devices", async ({
  page,
  elsewhere,
  door,
}) => {
  await door.visit(elsewhere, "/");
  await door.visit(page, "/account");
  await fill(page, {
    "Current password": "not my password",
    "New password": NEW_PASSWORD,
    "Repeat new password": NEW_PASSWORD,
  });
  await button(page, "Change password").click();
  await expect(field(page, "Current password")).toHaveAttribute("aria-invalid", "true");
  await checkScreen(page, "account");
  await elsewhere.reload();
  await expect(heading(elsewhere, "Your apps")).toBeVisible();

  await field(page, "Current password").fill(OWNER.password);
  await button(page, "Change password").click();
  await expect(page.getByText("Password changed.")).toBeVisible();
  await expect(field(page, "New password")).toBeEmpty();
  await page.reload();
  await expect(heading(page, "Account")).toBeVisible();

  await signIn(elsewhere);
  await expect(elsewhere.getByRole("alert")).toBeVisible();
  await signIn(elsewhere, { ...OWNER, password: NEW_PASSWORD });
  await expect(heading(elsewhere, "Your apps")).toBeVisible();
});

test("another device's session can be ended, and then all of them", async ({ page, elsewhere, door }) => {
  await door.visit(elsewhere, "/");
  await expect(heading(elsewhere, "Your apps")).toBeVisible();
  await door.visit(page, "/account");
  await expect(row(page, "This session")).toContainText("127.0.0.1");

  await button(row(page, "Chrome on"), "End session").click();
  await expect(loginScreen(elsewhere)).toBeVisible();
  await expect(row(page, "Chrome on")).toHaveCount(1);

  const script = await door.bearer(OWNER);
  await button(page, "Sign out everywhere").click();
  await button(dialog(page), "Sign out").click();
  await expect(loginScreen(page)).toBeVisible();
  expect(await door.statusOf(script)).toBe(401);
});

test("a new name and picture show in the user menu, and a HEIC photo is refused by name", async ({
  page,
  door,
}) => {
  await door.visit(page, "/account");
  await fill(page, { "Display name": "Zoë King", Email: "zoe@example.com" });
  await button(page, "Save profile").click();
  const menu = button(page, "User menu: Zoë King");
  await expect(menu).toContainText("ZK");
  await expect(field(page, "Email")).toHaveAccessibleDescription(/Not confirmed/);

  await pickFile(
    page,
    "Upload a picture",
    "me.jpg",
    Buffer.from("\0\0\0\x18ftypheic\0\0\0\0mif1heic", "latin1"),
  );
  await expect(page.getByRole("alert")).toContainText("HEIC");

  await pickFile(page, "Upload a picture", "me.png", await page.screenshot());
  await expect(page.getByRole("img", { name: "Your picture" })).toHaveJSProperty("naturalWidth", 256);
  await expect(menu.locator("img")).toBeVisible();
  await expect(page.getByRole("alert")).toBeHidden();

  await button(page, "Remove picture").click();
  await expect(menu).toContainText("ZK");
});
