import { startNotes } from "./support/apps";
import {
  button,
  checkScreen,
  copyable,
  createFirstAccount,
  field,
  fill,
  heading,
  link,
  loginScreen,
  row,
  section,
  signOut,
} from "./support/screens";
import { NEW_PASSWORD, OWNER, Stagedoor } from "./support/stagedoor";
import { expect, test } from "./support/test";

test("the printed link leads through Setup and the wizard to a guarded app and a colleague in it", async ({
  page,
  elsewhere,
  lab,
}) => {
  const door = await Stagedoor.fresh(lab);
  await page.goto(await door.setupLink());
  await expect(field(page, "Setup code")).not.toBeEmpty();
  await expect(page).toHaveURL(`${door.base}/setup`);
  await checkScreen(page, "setup");
  await createFirstAccount(page);

  await field(page, "Name").fill("Globe Studio");
  await checkScreen(page, "wizard-name");
  await button(page, "Continue").click();
  await field(page, "Dark").waitFor();
  await checkScreen(page, "wizard-theme");
  await field(page, "Dark").check();
  await button(page, "Continue").click();
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");

  await button(page, "Create key").click();
  const key = await copyable(page, "API key").innerText();
  expect(await door.statusOf(key)).toBe(200);
  await checkScreen(page, "wizard-key");
  await button(page, "Continue").click();

  const notes = `http://notes.test:${door.port}`;
  await expect(page.getByText("Visitors will be sent to localhost")).toBeVisible();
  await fill(page, { Name: "Notes", Address: notes, "Upstream (optional)": await startNotes(lab) });
  await button(page, "Guard it").click();
  await expect(section(page, "Connection")).toContainText("answers");
  await checkScreen(page, "wizard-app");
  await button(page, "Continue").click();

  await field(page, "Username or email").fill("grace@example.com");
  await button(page, "Invite").click();
  await elsewhere.goto(/http\S+#token=\S+/.exec(await copyable(page, "Invitation").innerText())?.[0] ?? "");
  await checkScreen(page, "wizard-invite");
  await button(page, "Finish").click();
  await expect(heading(page, "Leave without copying?")).toBeVisible();
  await button(page, "Cancel").click();
  await button(page, "Copy").click();
  await button(page, "Copied").waitFor();
  await button(page, "Finish").click();
  await fill(elsewhere, { "New password": NEW_PASSWORD, "Repeat new password": NEW_PASSWORD });
  await elsewhere.keyboard.press("Enter");
  await elsewhere.getByRole("link", { name: /Notes/ }).click();
  await expect(elsewhere.getByText("grace@example.com").first()).toBeVisible();
  await expect(elsewhere).toHaveURL(`${notes}/`);

  await expect(page.getByRole("link", { name: /Notes/ })).toBeVisible();
  await expect(link(page, "Finish setting up")).toBeHidden();
  await link(page, "API keys").click();
  await expect(row(page, "First key")).toBeVisible();
  await expect(page.getByText(key)).toBeHidden();
  await signOut(page);
  await expect(heading(page, "Sign in to Globe Studio")).toBeVisible();
});

test("Setup says what is wrong, and a second browser is too late", async ({ page, elsewhere, lab }) => {
  const door = await Stagedoor.fresh(lab);
  await elsewhere.goto(await door.setupLink());
  await page.goto(door.base);

  await field(page, "Setup code").fill("not-the-code");
  await createFirstAccount(page);
  await expect(field(page, "Setup code")).toHaveAttribute("aria-invalid", "true");

  await fill(page, { "Setup code": await door.setupLink(), "Repeat password": `${OWNER.password}!` });
  await button(page, "Create account").click();
  await expect(field(page, "Repeat password")).toHaveAccessibleDescription(/not the same/);

  await fill(page, { Password: "password1234", "Repeat password": "password1234" });
  await button(page, "Create account").click();
  await expect(field(page, "Password")).toHaveAttribute("aria-invalid", "true");

  await createFirstAccount(page);
  await expect(heading(page, "Welcome")).toBeVisible();
  await createFirstAccount(elsewhere);
  await expect(loginScreen(elsewhere)).toBeVisible();
});

test("the home page offers the wizard until it is done, and every step can be skipped", async ({
  page,
  door,
}) => {
  await door.visit(page, "/");
  await link(page, "Finish setting up").waitFor();
  await checkScreen(page, "home-empty");
  await link(page, "Finish setting up").click();
  for (const step of [1, 2, 3, 4, 5]) {
    await expect(page.getByText(`Step ${step} of 5`)).toBeVisible();
    await button(page, "Skip").click();
  }
  await expect(heading(page, "Your apps")).toBeVisible();
  expect(await door.call("GET", "/api/settings")).toMatchObject({ wizard_done: true, theme: "system" });
  expect(await door.call("GET", "/api/keys")).toEqual({ keys: [] });
});

test("--dev offers a Dev login under a banner", async ({ page, lab }) => {
  const door = await Stagedoor.fresh(lab, { flags: ["--dev"] });
  await page.goto(`${door.base}/account`);
  await expect(page.getByText("Development mode.")).toBeVisible();
  await button(page, "Dev login").click();
  await expect(page.getByText("Signed in as dev.")).toBeVisible();
  await expect(page.getByText("Development mode.")).toBeVisible();
});
