import type { Page } from "@playwright/test";
import { startNotes } from "./support/apps";
import { startNginx } from "./support/proxies";
import {
  button,
  checkScreen,
  copyable,
  dialog,
  field,
  fill,
  heading,
  link,
  loginScreen,
  row,
  rowAction,
  section,
} from "./support/screens";
import { expect, test } from "./support/test";

const openTab = (page: Page, name: string) => page.getByRole("tab", { name }).click();

test("an app is added in the browser, and the snippet on its screen guards it in nginx", async ({
  page,
  elsewhere,
  lab,
  door,
}) => {
  const port = await lab.freePort();
  const address = `http://wiki.alpha.test:${port}`;
  await door.visit(page, "/apps");
  await expect(page.getByText("No apps yet")).toBeVisible();
  await button(page, "Add app").click();
  await expect(dialog(page)).toContainText("Visitors will be sent to localhost");
  await fill(page, { Name: "Wiki", Address: door.origin });
  await button(page, "Add").click();
  await expect(field(page, "Address")).toHaveAttribute("aria-invalid", "true");
  await checkScreen(page, "app-add");
  await field(page, "Address").fill(address);
  await button(page, "Add").click();

  await expect(page.getByText("No proxy has called yet")).toBeVisible();
  await expect(page.getByText("No proxy has asked", { exact: true })).toBeVisible();
  await expect(page.getByText("Enforcing")).toBeHidden();
  const snippet = copyable(page, "Configuration");
  await field(page, "Caddy").check();
  await expect(snippet).toContainText("forward_auth");
  await checkScreen(page, "app-connect");
  await field(page, "nginx").check();
  const notes = await startNotes(lab);
  await field(page, "Where the proxy finds the app").fill(notes);
  await expect(snippet).toContainText(`proxy_pass ${notes}`);
  await startNginx(lab, await snippet.innerText(), port);

  await elsewhere.goto(address);
  await expect(loginScreen(elsewhere)).toBeVisible();
  await expect(async () => {
    await button(page, "Check again").click();
    await expect(page.getByText("Your proxy has called")).toBeVisible({ timeout: 500 });
  }).toPass();

  await link(page, "Apps").click();
  await expect(row(page, "Wiki")).toContainText("Enforcing");
  await checkScreen(page, "apps");
});

test("access and rules are edited, and the tester names the rule that refuses", async ({
  page,
  lab,
  door,
}) => {
  await door.addPerson("grace", { groups: ["editors"] });
  const app = await door.addApp({
    name: "Wiki",
    url: `http://wiki.alpha.test:${door.port}`,
    upstream: await startNotes(lab),
  });
  await door.visit(page, `/apps/${app.id}`);
  await expect(heading(page, "Wiki")).toBeVisible();

  const groups = (name: string) => section(page, name).getByRole("combobox", { name: "Groups" });
  await groups("Requirements").fill("editors");
  await field(page, "Public paths").fill("/health\n/static/*");
  await button(page, "Save access").click();
  await expect(page.getByText("Access saved.")).toBeVisible();
  await button(page, "Add rule").click();
  await fill(dialog(page), { Path: "/admin/*", "Methods (optional)": "get, post" });
  await field(dialog(page), "Role needed").selectOption("Admins and above");
  await checkScreen(page, "app-rule");
  await button(page, "Save rule").click();
  await expect(row(page, "/admin/*")).toContainText(/GET, POST.*Admins and above/);

  const tester = section(page, "Try a request");
  async function expectVerdict(path: string, verdict: RegExp) {
    await field(tester, "Path").fill(path);
    await button(tester, "Test").click();
    await expect(tester.getByRole("alert")).toContainText(verdict);
  }
  await expectVerdict("/pages", /Refused.*editors/);
  await expectVerdict("/static/logo.png", /Allowed.*public/);
  await groups("Try a request").fill("editors");
  await expectVerdict("/admin/users", /Refused.*Rule 1, for \/admin\/\*/);
  await checkScreen(page, "app-access");

  await rowAction(page, "rule 1", "Remove");
  await button(page, "Remove rule").click();
  await expect(tester.getByRole("alert")).toBeHidden();
  await expectVerdict("/admin/users", /Allowed/);
});

test("an app's page lists who may enter, and a refusal is cured where it is shown", async ({
  page,
  elsewhere,
  lab,
  door,
}) => {
  await door.addPerson("grace", { display_name: "Grace Hopper", groups: ["finance"] });
  const linus = await door.addPerson("linus");
  const upstream = await startNotes(lab);
  const app = await door.addApp({
    name: "Payroll",
    url: `http://payroll.test:${door.port}`,
    upstream,
    groups: ["finance"],
    rules: [{ path: "/admin/*", min_role: "admin" }],
  });
  await door.addApp({
    name: "Ledger",
    url: `http://ledger.test:${door.port}`,
    upstream: `http://127.0.0.1:${await lab.freePort()}`,
    groups: ["finance"],
  });
  await door.visit(elsewhere, "/", linus);
  await elsewhere.goto(app.url);
  await door.visit(page, "/apps");
  await expect(row(page, "Ledger")).toContainText("Down");
  await expect(row(page, "Ledger")).not.toContainText("Enforcing");
  await link(page, "Payroll").click();

  const people = section(page, "Who may enter");
  await expect(people.getByRole("row")).toHaveText([/Person/, /Grace Hopper/]);
  const refusal = row(section(page, "Latest refusals"), "linus");
  await expect(async () => {
    await button(page, "Refresh").click();
    await expect(refusal).toContainText("Not in the group", { timeout: 500 });
  }).toPass();
  await button(refusal, "Add to finance").click();
  await expect(dialog(page)).toContainText(/opens more than this app.*Ledger/);
  await button(page, "Add to group").click();
  await expect(refusal).toContainText("Cured");
  await expect(row(people, "linus")).toBeVisible();
  expect((await elsewhere.goto(app.url))?.status()).toBe(200);

  const tester = section(page, "Try a request");
  await field(tester, "Path").fill("/admin/users");
  await tester.getByRole("combobox", { name: "Person" }).fill("lin");
  await page.getByRole("option", { name: "linus" }).click();
  await button(tester, "Test").click();
  await button(tester, "Raise to Admin").click();
  await expect(dialog(page)).toContainText("manage every app");
  await button(page, "Raise role").click();
  await expect(row(people, "linus")).toContainText("Admin");
});

test("unsaved edits outlive a change of tab, and half a name makes no group", async ({ page, door }) => {
  await door.addPerson("grace", { groups: ["finance"] });
  const app = await door.addApp({ name: "Wiki", url: "http://wiki.alpha.test" });
  await door.visit(page, `/apps/${app.id}`);
  const groups = section(page, "Requirements").getByRole("combobox", { name: "Groups" });
  await groups.click();
  await expect(page.getByRole("listbox").getByRole("option")).toHaveText(["finance"]);
  await page.getByRole("option", { name: "finance" }).click();
  await expect(page.getByTitle("Has unsaved changes")).toBeVisible();
  await groups.press("Backspace");
  await expect(page.getByTitle("Has unsaved changes")).toBeHidden();
  await groups.fill("fin");
  await groups.press("Enter");
  await groups.fill("legal");
  await groups.press("Enter");
  await button(page, "Save access").click();
  await expect(groups).toHaveJSProperty("validity.valid", false);
  await groups.clear();

  await openTab(page, "Details");
  await expect(page).toHaveURL(/\?tab=details$/);
  await link(page, "Apps").click();
  await expect(dialog(page)).toContainText("Your changes under Access will be lost.");
  await button(page, "Cancel").click();
  await openTab(page, "Access");
  await button(page, "Save access").click();
  await expect(page.getByText("Access saved.")).toBeVisible();
  expect(await door.call("GET", `/api/apps/${app.id}`)).toMatchObject({ groups: ["finance"] });
  expect(await door.call("GET", "/api/groups")).toMatchObject({ groups: [{ name: "finance" }] });

  await openTab(page, "Observe");
  await link(page, "Apps").click();
  await expect(heading(page, "Apps")).toBeVisible();
  await page.goBack();
  await expect(page.getByRole("tab", { selected: true })).toHaveText("Observe");
});

test("observing finds the forgotten endpoint, and it is made public after a question", async ({
  page,
  elsewhere,
  lab,
  door,
}) => {
  const app = await door.addApp({
    name: "Wiki",
    url: `http://wiki.alpha.test:${door.port}`,
    upstream: await startNotes(lab),
  });
  await door.visit(page, `/apps/${app.id}`);
  await openTab(page, "Observe");
  await button(page, "Switch to observing").click();
  await button(page, "Let everyone through").click();
  await expect(page.getByText("This app is not guarded yet")).toBeVisible();

  await elsewhere.goto(`${app.url}/heartbeat`);
  await expect(elsewhere.getByText("Nobody is signed in.")).toBeVisible();
  await expect(async () => {
    await button(page, "Refresh").click();
    await expect(row(page, "GET /heartbeat")).toBeVisible({ timeout: 500 });
  }).toPass();
  await expect(row(page.getByRole("table", { name: /^Browsers/ }), "GET /heartbeat")).toContainText(
    /127\.0\.0\.1.*Chrome/,
  );
  await checkScreen(page, "app-observe");
  await button(row(page, "GET /heartbeat"), "Make public").click();
  await button(page, "Make it public").click();
  await expect(row(page, "GET /heartbeat")).toContainText("Public now");
  await button(page, "Start enforcing").click();
  await button(page, "Enforce").click();
  await expect(page.getByText("Wiki is now guarded.")).toBeVisible();

  expect((await elsewhere.reload())?.status()).toBe(200);
  await expect(elsewhere).toHaveURL(`${app.url}/heartbeat`);
  await elsewhere.goto(app.url);
  await expect(loginScreen(elsewhere)).toBeVisible();
});

test("writes are recorded once that is asked for, and an app can be deleted", async ({ page, lab, door }) => {
  const app = await door.addApp({
    name: "Wiki",
    url: `http://wiki.alpha.test:${door.port}`,
    upstream: await startNotes(lab),
  });
  await door.visit(page, `/apps/${app.id}`);
  await openTab(page, "Details");
  await field(page, "Record writes in the audit log").check();
  await button(page, "Save details").click();
  await expect(page.getByText("Details saved.")).toBeVisible();
  await checkScreen(page, "app-details");

  await page.goto(app.url);
  await field(page, "New note").fill("Strike the set");
  await button(page, "Add note").click();
  await expect(page.getByRole("listitem")).toBeVisible();
  await expect(async () => {
    await page.goto(`${door.base}/audit`);
    await expect(row(page, "ada sent POST /notes in Wiki")).toBeVisible({ timeout: 1500 });
  }).toPass();

  await page.goto(`${door.base}/apps/${app.id}`);
  await openTab(page, "Details");
  await button(page, "Delete this app").click();
  await button(page, "Delete app").click();
  await expect(page.getByText("No apps yet")).toBeVisible();
});

test("a key can be kept to some apps", async ({ page, door }) => {
  const wiki = await door.addApp({ name: "Wiki", url: "http://wiki.alpha.test" });
  await door.addApp({ name: "Payroll", url: "http://payroll.bravo.test" });
  await door.visit(page, "/keys");
  await button(page, "Create key").click();
  await field(page, "Name").fill("Panel");
  await field(page, "Only for some apps").check();
  await button(page, "Create").click();
  await expect(page.getByRole("alert")).toContainText("Choose at least one app.");
  await field(page, "Wiki").check();
  await button(page, "Create").click();
  await button(page, "Done").click();
  await expect(row(page, "Panel")).toContainText("Wiki");
  expect(await door.call("GET", "/api/keys")).toMatchObject({ keys: [{ app_ids: [wiki.id] }] });
});
