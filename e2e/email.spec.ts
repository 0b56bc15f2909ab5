import type { Page } from "@playwright/test";
import { enterCode, giveAuthenticator, totp } from "./support/factors";
import { arriveSignedOut, expectInside, guardNotes } from "./support/guarded";
import { button, checkScreen, choosePassword, dialog, field, fill, heading, signIn } from "./support/screens";
import { NEW_PASSWORD } from "./support/stagedoor";
import { startStandins } from "./support/standins";
import { expect, test } from "./support/test";

const GRACE = "grace@example.com";

async function askForLink(page: Page) {
  await button(page, "Forgot your password?").click();
  await field(page, "Username or email").fill(GRACE);
  await button(page, "Send me a link").click();
  await expect(page.getByText("Check your email")).toBeVisible();
}

test("a reset link survives a scanner, works once, and leads to the page that was asked for", async ({
  page,
  elsewhere,
  lab,
}) => {
  const { door, deepLink } = await guardNotes(lab);
  const standins = await startStandins(lab);
  await standins.addEmail(door);
  const oldSession = await door.bearer(await door.addPerson("grace", { email: GRACE }));
  await page.goto(deepLink);
  await askForLink(page);
  await checkScreen(page, "forgot");

  const resetLink = await standins.mailedLink(GRACE);
  await elsewhere.goto(resetLink);
  await expect(heading(elsewhere, "Choose a new password")).toBeVisible();
  await checkScreen(elsewhere, "reset");
  await page.goto(resetLink);
  await choosePassword(page, NEW_PASSWORD);
  await expectInside(page, deepLink, "grace");
  expect(await door.statusOf(oldSession)).toBe(401);

  await choosePassword(elsewhere, `${NEW_PASSWORD} encore`);
  await expect(elsewhere.getByRole("alert")).toContainText(/link/i);
});

test("a reset link does not skip the second factor, even in somebody else's browser", async ({
  page,
  lab,
}) => {
  const { door, deepLink } = await guardNotes(lab);
  const standins = await startStandins(lab);
  await standins.addEmail(door);
  const secret = await giveAuthenticator(door, await door.addPerson("grace", { email: GRACE }));
  await page.goto(deepLink);
  await askForLink(page);

  await door.visit(page, "/");
  await page.goto(await standins.mailedLink(GRACE));
  await choosePassword(page, NEW_PASSWORD);
  await enterCode(page, totp(secret, "next"));
  await expectInside(page, deepLink, "grace");
});

test("email is set up and tested in Settings, and then invites a colleague", async ({
  page,
  elsewhere,
  lab,
  door,
}) => {
  const standins = await startStandins(lab);
  await door.visit(page, "/settings");
  await button(page, "Set up email").click();
  await fill(page, {
    "SMTP server": standins.smtp.host,
    Port: `${await lab.freePort()}`,
    "Sender’s address": "door@example.com",
  });
  await field(page, "Encryption").selectOption("None");
  await checkScreen(page, "smtp");
  await button(page, "Save email settings").click();

  async function sendTest(answer: RegExp) {
    await button(page, "Send a test").click();
    await field(page, "To").fill("ada@example.com");
    await button(page, "Send").click();
    await expect(dialog(page).getByRole("alert")).toContainText(answer);
    await button(page, "Done").click();
  }
  await sendTest(/refused/);
  await button(page, "Edit email settings").click();
  await field(page, "Port").fill(`${standins.smtp.port}`);
  await button(page, "Save email settings").click();
  await sendTest(/accepted it/);
  expect((await standins.nextMail()).to).toContain("ada@example.com");

  await page.goto(`${door.base}/people`);
  await button(page, "Add person").click();
  await field(page, "Email").fill(GRACE);
  await button(page, "Add").click();
  await button(page, "Email them a link instead").click();
  await elsewhere.goto(await standins.mailedLink(GRACE));
  await expect(heading(elsewhere, "Welcome to Stagedoor")).toBeVisible();
  await choosePassword(elsewhere, NEW_PASSWORD);
  await expect(heading(elsewhere, "Your apps")).toBeVisible();
});

test("a changed address is confirmed by its link, which survives signing in", async ({ page, lab, door }) => {
  const standins = await startStandins(lab);
  await standins.addEmail(door);
  await door.visit(page, "/account");
  await field(page, "Email").fill("ada@example.com");
  await button(page, "Save profile").click();
  await expect(field(page, "Email")).toHaveAccessibleDescription(/Not confirmed/);

  await arriveSignedOut(page, await standins.mailedLink("ada@example.com"));
  await signIn(page);
  await expect(heading(page, "Confirm your email")).toBeVisible();
  await checkScreen(page, "confirm-email");
  await button(page, "Confirm").click();
  await expect(heading(page, "Account")).toBeVisible();
  expect(await door.call("GET", "/api/auth/me")).toMatchObject({ email_confirmed: true });
});
