import { confirmAuthenticator, enterCode, giveAuthenticator, totp } from "./support/factors";
import { arriveSignedOut, expectInside, guardNotes } from "./support/guarded";
import {
  button,
  checkScreen,
  choosePassword,
  copyable,
  dialog,
  downloadedText,
  field,
  heading,
  link,
  row,
  rowAction,
  section,
  signIn,
} from "./support/screens";
import { NEW_PASSWORD } from "./support/stagedoor";
import { expect, test } from "./support/test";

test("an authenticator app is enrolled, and its code or a recovery code signs in", async ({ page, lab }) => {
  const { door, deepLink } = await guardNotes(lab);
  await door.visit(page, "/account");
  await button(page, "Set up an authenticator app").click();
  await expect(page.getByRole("img", { name: "QR code" })).toBeVisible();
  await expect(link(page, "Open in an app on this device")).toHaveAttribute(
    "href",
    /^otpauth:\/\/totp\/.*secret=/,
  );
  await checkScreen(page, "totp-enrol");
  const { secret, recoveryCodes } = await confirmAuthenticator(page);
  expect(recoveryCodes).toHaveLength(10);
  expect(await downloadedText(page, button(page, "Download"))).toContain(recoveryCodes.join("\n"));
  await checkScreen(page, "recovery-codes");
  const [recoveryCode = ""] = recoveryCodes;

  await arriveSignedOut(page, deepLink);
  await signIn(page);
  const code = totp(secret, "next");
  await enterCode(page, code);
  await expectInside(page, deepLink);

  await arriveSignedOut(page, deepLink);
  await signIn(page);
  await enterCode(page, code);
  await expect(field(page, "Code")).toHaveAttribute("aria-invalid", "true");
  await checkScreen(page, "second-factor");
  await enterCode(page, recoveryCode);
  await expectInside(page, deepLink);

  await page.goto(`${door.base}/account`);
  await expect(page.getByText("9 recovery codes left.")).toBeVisible();
  await button(page, "Renew recovery codes").click();
  await button(page, "Renew").click();
  await expect(copyable(page, "Recovery codes")).not.toContainText(recoveryCode);
  await button(page, "Done").click();
  await expect(page.getByText("10 recovery codes left.")).toBeVisible();
  await button(page, "Turn off").click();
  await button(dialog(page), "Turn off").click();
  await expect(button(page, "Set up an authenticator app")).toBeVisible();
});

test("a required factor is enrolled on the way to the app, after the password", async ({
  page,
  elsewhere,
  lab,
}) => {
  const { door, deepLink } = await guardNotes(lab);
  const added = await door.call<{ temporary_password: string }>("POST", "/api/users", {
    username: "grace",
    role: "user",
  });
  await door.visit(page, "/settings");
  await field(page, "Require a second factor of").selectOption("Users and above");
  await button(section(page, "Signing in"), "Save").click();
  await expect(page.getByText("Settings saved.")).toBeVisible();

  await elsewhere.goto(deepLink);
  await signIn(elsewhere, { username: "grace", password: added.temporary_password });
  await choosePassword(elsewhere, NEW_PASSWORD);
  await expect(heading(elsewhere, "Add a second factor")).toBeVisible();
  await checkScreen(elsewhere, "forced-enrolment");
  await elsewhere.goto(deepLink);
  await button(elsewhere, "Set up an authenticator app").click();
  expect((await confirmAuthenticator(elsewhere)).recoveryCodes).toHaveLength(10);
  await button(elsewhere, "Done").click();
  await expectInside(elsewhere, deepLink, "grace");
});

test("a superadmin clears the factors of someone who lost their phone", async ({ page, elsewhere, door }) => {
  const grace = await door.addPerson("grace");
  await giveAuthenticator(door, grace);
  await elsewhere.goto(door.base);
  await signIn(elsewhere, grace);
  await button(elsewhere, "Back to sign-in").click();

  await door.visit(page, "/people");
  await expect(row(page, "grace")).toContainText("Second factor");
  await rowAction(page, "grace", "Reset second factors");
  await button(dialog(page), "Reset second factors").click();
  await expect(dialog(page)).toBeHidden();
  await signIn(elsewhere, grace);
  await expect(heading(elsewhere, "Your apps")).toBeVisible();
});
