import { execFileSync } from "node:child_process";
import type { Page } from "@playwright/test";
import type { Schemas } from "../web/src/api/types";
import { installed } from "./support/programs";
import {
  button,
  checkScreen,
  dialog,
  field,
  fill,
  link,
  row,
  rowAction,
  section,
  signIn,
  signOut,
} from "./support/screens";
import { NEW_PASSWORD, type Stagedoor } from "./support/stagedoor";
import { startStandins } from "./support/standins";
import { expect, test } from "./support/test";

const DAYS = "Days between sign-ins through it";
const EDITOR = { subject: "2001", login: "editor", name: "Studio Editor", email: "editor@example.com" };

const userMenu = (page: Page) => page.getByRole("button", { name: /^User menu/ });
const stored = async (door: Stagedoor) =>
  (await door.call<Schemas["ProviderList"]>("GET", "/api/providers")).providers[0];

test("Microsoft takes a tenant, and the form proposes 30 days only for a new provider", async ({
  lab,
  door,
  page,
}) => {
  const { oidc } = await startStandins(lab);
  const tenant = "3f2b8c1e-5d47-4a09-9c36-7e1a0b6d4f58";
  await door.visit(page, "/settings");
  await button(page, "Add provider").click();
  await field(page, "Kind").selectOption("Google");
  await expect(field(page, "Groups claim (optional)")).toHaveCount(0);
  await field(page, "Kind").selectOption("Microsoft");
  await expect(dialog(page)).toContainText("Every member of the tenant gets an account");
  await expect(field(page, DAYS)).toHaveValue("30");
  await fill(page, {
    "Tenant ID": tenant,
    "Client ID": oidc.client_id,
    "Client secret": oidc.client_secret,
    // An issuer on loopback, so that nothing here could reach Microsoft.
    "Issuer URL (optional)": `${oidc.url}/${tenant}/v2.0`,
    [DAYS]: "0",
  });
  await field(page, "Admit the tenant’s guests too").check();
  await checkScreen(page, "provider-microsoft");
  await button(page, "Save provider").click();
  await expect(row(page, "Microsoft")).toContainText("The tenant’s members and guests");

  await rowAction(page, "Microsoft", "Edit");
  await expect(field(page, DAYS)).toHaveValue("0");
  await button(page, "Save provider").click();
  await expect(dialog(page)).toBeHidden();
  expect(await stored(door)).toMatchObject({
    tenant,
    allow_guests: true,
    recheck_days: 0,
    base_url: `${oidc.url}/${tenant}/v2.0`,
  });
});

test("GitHub’s teams need an organisation", async ({ lab, door, page }) => {
  await (await startStandins(lab)).addProvider(door, "github");
  await door.visit(page, "/settings");
  await rowAction(page, "GitHub", "Edit");
  await field(page, "Make groups of their GitHub teams").check();
  await button(page, "Save provider").click();
  await expect(dialog(page)).toContainText("List one first.");
  await field(page, "GitHub organisations").fill("globe");
  await button(page, "Save provider").click();
  await expect(dialog(page)).toBeHidden();
  expect(await stored(door)).toMatchObject({ groups_claim: "teams" });
});

test("a trusted email admits someone with their groups, until it leaves the domain", async ({
  lab,
  door,
  page,
  elsewhere,
}) => {
  const standins = await startStandins(lab);
  await standins.addProvider(door, "oidc", { allowed_domains: ["example.com"] });
  await standins.control("PUT", "/oidc/user", { ...EDITOR, claims: { groups: ["editors"] } });
  await elsewhere.goto(`${door.base}/account`);
  await button(elsewhere, "Continue with Studio ID").click();
  await expect(elsewhere.getByRole("alert")).toContainText("not linked");

  await door.visit(page, "/settings");
  await rowAction(page, "Studio ID", "Edit");
  await field(page, "Take every email address as verified").check();
  await field(page, "Groups claim (optional)").fill("groups");
  await checkScreen(page, "provider-oidc-options");
  await button(page, "Save provider").click();
  await expect(dialog(page)).toBeHidden();
  await button(elsewhere, "Continue with Studio ID").click();
  await expect(section(elsewhere, "Profile")).toContainText(/Groups from Studio ID.*editors/);

  await standins.control("PUT", "/oidc/user", { ...EDITOR, email: "editor@example.org" });
  await signOut(elsewhere);
  await button(elsewhere, "Continue with Studio ID").click();
  await expect(elsewhere.getByRole("alert")).toContainText("no longer among those that may sign in");
});

test("someone who stays away from their provider is paused, until they are released", async ({
  lab,
  door,
  page,
  elsewhere,
}) => {
  const sqlite = installed("sqlite3");
  const standins = await startStandins(lab);
  await standins.addProvider(door, "oidc", { allowed_domains: ["example.com"], recheck_days: 30 });
  await standins.control("PUT", "/oidc/user", { ...EDITOR, email_verified: true });
  await elsewhere.goto(`${door.base}/account`);
  await button(elsewhere, "Continue with Studio ID").click();
  await expect(row(section(elsewhere, "Linked accounts"), "Studio ID")).toContainText("cannot be unlinked");
  await expect(button(elsewhere, "Actions for Studio ID")).toHaveCount(0);
  await fill(elsewhere, { "New password": NEW_PASSWORD, "Repeat new password": NEW_PASSWORD });
  await button(elsewhere, "Set password").click();
  await expect(elsewhere.getByText("Password set.")).toBeVisible();
  await checkScreen(elsewhere, "account-required-link");
  await signOut(elsewhere);
  await expect(button(elsewhere, "Sign in")).toBeVisible();

  await door.stop();
  const past = "datetime('now', '-40 days')";
  const sql = `UPDATE providers SET recheck_since = ${past}; UPDATE users SET rechecked_at = ${past}`;
  execFileSync(sqlite, ["data/stagedoor.db", sql], { cwd: lab.folder });
  await door.start();
  const editor = { username: EDITOR.email, password: NEW_PASSWORD };
  await signIn(elsewhere, editor);
  await expect(elsewhere.getByRole("alert")).toContainText("Sign in with Studio ID this time");
  await checkScreen(elsewhere, "login-recheck");

  await door.visit(page, "/people");
  await expect(row(page, "Studio Editor")).toContainText(/Paused.*Until they sign in with Studio ID/);
  await checkScreen(page, "people-paused");
  await rowAction(page, "Studio Editor", "Reset all access");
  await expect(dialog(page)).toContainText("It also ends their pause");
  await checkScreen(page, "reset-access-paused");
  await button(dialog(page), "Cancel").click();
  await rowAction(page, "Studio Editor", "Release");
  await button(dialog(page), "Release").click();
  await expect(row(page, "Studio Editor")).toContainText("Active");
  await signIn(elsewhere, editor);
  await expect(userMenu(elsewhere)).toBeVisible();
  await link(page, "Audit log").click();
  await expect(row(page, "a local account")).toContainText("ada made");
});

test("the password form waits behind a link, wherever a provider can be used", async ({
  lab,
  door,
  page,
  elsewhere,
}) => {
  await (await startStandins(lab)).addProvider(door, "oidc");
  await door.visit(page, "/settings");
  await field(page, "Keep the password form behind a link").check();
  await button(section(page, "Signing in"), "Save").click();
  await expect(page.getByText("Settings saved.")).toBeVisible();

  await elsewhere.goto(`http://127.0.0.1:${door.port}`);
  await expect(field(elsewhere, "Password")).toBeVisible();
  await elsewhere.goto(`${door.base}/login?error=recheck_required&provider=oidc`);
  await expect(elsewhere.getByRole("alert")).toContainText("Your account is paused");
  await elsewhere.goto(door.base);
  await expect(button(elsewhere, "Continue with Studio ID")).toBeVisible();
  await expect(field(elsewhere, "Password")).toHaveCount(0);
  await checkScreen(elsewhere, "login-no-password");
  await button(elsewhere, "Use a password").click();
  await expect(field(elsewhere, "Username or email")).toBeFocused();
  await signIn(elsewhere);
  await expect(userMenu(elsewhere)).toBeVisible();
});
