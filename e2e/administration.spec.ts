import {
  button,
  checkScreen,
  downloadedText,
  field,
  heading,
  link,
  row,
  section,
  signIn,
} from "./support/screens";
import { OWNER } from "./support/stagedoor";
import { expect, test } from "./support/test";

test("the audit log is filtered, and exports what the filters match", async ({ page, door }) => {
  const grace = await door.addPerson("grace");
  await door.call("PUT", `/api/users/${grace.id}`, { role: "admin" });
  await door.addKey({ name: "Nightly backup" });
  await door.request("POST", "/api/auth/login", {
    username: OWNER.username,
    password: "a mistyped password",
  });
  await door.visit(page, "/audit");
  await expect(row(page, "ada changed grace")).toContainText(/Role: from User to Admin.*127\.0\.0\.1/);
  await expect(link(row(page, "ada added grace"), "grace")).toHaveAttribute("href", `/people/${grace.id}`);
  await checkScreen(page, "audit");

  await page.getByRole("combobox", { name: "Person" }).fill("gra");
  await page.getByRole("option", { name: "grace" }).click();
  await expect(page).toHaveURL(/user_id=/);
  await page.reload();
  await expect(page.getByRole("textbox", { name: "Person" })).toHaveValue("grace");
  await expect(row(page, "grace changed their password")).toBeVisible();
  await expect(row(page, "Nightly backup")).toBeHidden();
  await page.getByRole("combobox", { name: "Done by" }).fill("007");
  await expect(page).toHaveURL(/actor=007$/);
  await button(page, "Clear filters").click();
  await expect(page).toHaveURL(`${door.base}/audit`);

  await field(page, "Outcome").selectOption("Failure");
  await expect(row(page, "ada added grace")).toHaveCount(0);
  await expect(row(page, "Failed")).toContainText("A sign-in as ada failed");
  await field(page, "Action").selectOption("API key made");
  await expect(page.getByText("No events match")).toBeVisible();
  await field(page, "Outcome").selectOption("Any");
  await expect(row(page, "Nightly backup")).toBeVisible();

  const csv = await downloadedText(page, link(page, "Export CSV"));
  expect(csv).toContain("Nightly backup");
  expect(csv).not.toContain("grace");

  await field(page, "To").fill("2001-01-01");
  await expect(page.getByText("No events match")).toBeVisible();
});

test("settings take effect at once", async ({ page, door }) => {
  await door.visit(page, "/settings");
  const changes = [
    ["Appearance", "Name", "Globe Studio"],
    ["Passwords", "Minimum password length", "16"],
    ["Audit log", "Days to keep events", "30"],
  ] as const;
  for (const [title, label, value] of changes) {
    await field(page, label).fill(value);
    await button(section(page, title), "Save").click();
    await button(page, "Dismiss").click();
  }
  await expect(page.getByRole("banner")).toContainText("Globe Studio");
  expect(await door.call("GET", "/api/settings")).toMatchObject({ audit_retention_days: 30 });
  await expect(page.getByRole("note")).toBeHidden();
  await link(page, "Account").click();
  await expect(field(page, "New password")).toHaveAccessibleDescription(/At least 16/);
});

test("admin pages warn when the browser's address is not --public-url", async ({ page, door }) => {
  await page.goto(`http://door.test:${door.port}/settings`);
  await signIn(page);
  await expect(page.getByRole("note")).toContainText(`--public-url http://door.test:${door.port}`);
  await checkScreen(page, "settings");
});

test("on a phone the pages are behind a menu, and a wrong address offers the way home", async ({
  page,
  door,
}) => {
  await door.visit(page, "/no/such/page");
  await expect(heading(page, "No such page")).toBeVisible();
  await page.setViewportSize({ width: 360, height: 740 });
  await expect(link(page, "People")).toBeHidden();
  await button(page, "Menu").click();
  await checkScreen(page, "not-found");
  await link(page, "Go to your apps").click();
  await expect(heading(page, "Your apps")).toBeVisible();
});
