import { startNotes } from "./support/apps";
import { enterCode, giveAuthenticator, totp } from "./support/factors";
import { arriveSignedOut, DEEP, expectInside, guardNotes } from "./support/guarded";
import {
  button,
  checkScreen,
  copyable,
  createKey,
  demandProof,
  dialog,
  field,
  fill,
  heading,
  loginScreen,
  row,
  rowAction,
  signIn,
} from "./support/screens";
import { NEW_PASSWORD, OWNER } from "./support/stagedoor";
import { startStandins } from "./support/standins";
import { expect, test } from "./support/test";

test("an OIDC provider set up in Settings admits a newcomer, until it is turned off", async ({
  page,
  elsewhere,
  lab,
}) => {
  const { door, deepLink } = await guardNotes(lab);
  const { oidc } = await startStandins(lab);
  await door.visit(page, "/settings");
  await button(page, "Add provider").click();
  await expect(copyable(page, "Callback URL")).toHaveText(`${door.base}/api/auth/callback`);
  await field(page, "Kind").selectOption("OpenID Connect");
  await fill(page, {
    "Client ID": oidc.client_id,
    "Client secret": oidc.client_secret,
    "Name on the button": "Studio ID",
    "Issuer URL": oidc.url,
    "Email domains": "example.com",
  });
  await checkScreen(page, "provider-add");
  await button(page, "Save provider").click();

  await rowAction(page, "Studio ID", "Edit");
  await expect(field(page, "Client secret")).toBeEmpty();
  await field(dialog(page), "Role").selectOption("Read-only");
  await button(page, "Save provider").click();
  await expect(dialog(page)).toBeHidden();

  await elsewhere.goto(deepLink);
  await button(elsewhere, "Continue with Studio ID").click();
  await expectInside(elsewhere, deepLink, "Robin Okafor readonly");

  await rowAction(page, "Studio ID", "Turn off");
  await expect(row(page, "Studio ID")).toContainText(/Off.*1 person/);
  await elsewhere.reload();
  await expectInside(elsewhere, deepLink, "Robin Okafor");
  await arriveSignedOut(elsewhere, deepLink);
  await expect(loginScreen(elsewhere)).toBeVisible();
  await expect(button(elsewhere, "Continue with Studio ID")).toBeHidden();
});

test("GitHub gets nobody in until its owner links it, and then still asks for their code", async ({
  page,
  lab,
}) => {
  const { door, deepLink } = await guardNotes(lab);
  await (await startStandins(lab)).addProvider(door, "github");
  await page.goto(deepLink);
  await button(page, "Continue with GitHub").click();
  await expect(page.getByRole("alert")).toContainText("not linked");

  await door.visit(page, "/account");
  await button(page, "Link GitHub").click();
  await expect(page.getByText("You can now sign in with GitHub.")).toBeVisible();
  await arriveSignedOut(page, deepLink);
  await button(page, "Continue with GitHub").click();
  await expectInside(page, deepLink);

  const secret = await giveAuthenticator(door, OWNER);
  await arriveSignedOut(page, deepLink);
  await button(page, "Continue with GitHub").click();
  await enterCode(page, totp(secret, "next"));
  await expectInside(page, deepLink);
});

test("a member of an allowed organisation reaches an app on another host, and keeps a way in", async ({
  page,
  lab,
  door,
}) => {
  const standins = await startStandins(lab);
  await standins.addProvider(door, "github", { allowed_orgs: ["globe"] });
  const robin = { subject: "1001", login: "robin", name: "Robin Okafor", email: "robin@example.com" };
  await standins.control("PUT", "/github/user", { ...robin, email_verified: true, orgs: ["globe"] });
  const app = await door.addApp({
    name: "Wiki",
    url: `http://wiki.alpha.test:${door.port}`,
    upstream: await startNotes(lab),
  });
  await page.goto(app.url + DEEP);
  await button(page, "Continue with GitHub").click();
  await expectInside(page, app.url + DEEP, "Robin Okafor");

  await page.goto(`${door.base}/keys`);
  await expect(page.getByText("No keys yet")).toBeVisible();
  await demandProof(page, "/api/keys");
  await createKey(page, "Deploy");
  await button(page, "Confirm with GitHub").click();
  await expect(dialog(page)).toHaveCount(0);
  await expect(heading(page, "API keys")).toBeVisible();

  await page.goto(`${door.base}/account`);
  await rowAction(page, "GitHub", "Unlink");
  await button(dialog(page), "Unlink").click();
  await expect(dialog(page).getByRole("alert")).toBeVisible();
  await button(page, "Cancel").click();
  await fill(page, { "New password": NEW_PASSWORD, "Repeat new password": NEW_PASSWORD });
  await checkScreen(page, "account-linked");
  await button(page, "Set password").click();
  await expect(page.getByText("Password set.")).toBeVisible();
  await rowAction(page, "GitHub", "Unlink");
  await button(dialog(page), "Unlink").click();
  await expect(button(page, "Link GitHub")).toBeVisible();
});

test("when a person cancels or a provider is down, Login says so and the other ways still lead on", async ({
  page,
  lab,
}) => {
  const { door, deepLink } = await guardNotes(lab);
  const standins = await startStandins(lab);
  await standins.addProvider(door, "github");
  await standins.addProvider(door, "oidc");
  await standins.addEmail(door);
  await standins.control("PUT", "/github/deny", true);
  await standins.control("POST", "/oidc/stop");

  await page.goto(deepLink);
  await expect(loginScreen(page)).toBeVisible();
  await checkScreen(page, "login-every-way");
  await button(page, "Continue with GitHub").click();
  await expect(page.getByRole("alert")).toContainText("cancelled at GitHub");
  await button(page, "Continue with Studio ID").click();
  await expect(page.getByRole("alert").filter({ hasText: "not answering" })).toBeVisible();
  await checkScreen(page, "login-provider-failed");

  await signIn(page);
  await expectInside(page, deepLink);
});
