import {
  button,
  checkScreen,
  choosePassword,
  copyable,
  dialog,
  field,
  fill,
  heading,
  link,
  loginScreen,
  row,
  rowAction,
  signIn,
} from "./support/screens";
import { NEW_PASSWORD } from "./support/stagedoor";
import { expect, test } from "./support/test";

test("a person who is added signs in and must change the password", async ({ page, elsewhere, door }) => {
  await door.visit(page, "/people");
  await button(page, "Add person").click();
  await fill(dialog(page), { Name: "Grace Hopper", Email: "grace@example.com" });
  await dialog(page).getByRole("combobox", { name: "Groups" }).fill("editors");
  await page.getByRole("option", { name: "Make a new group “editors”" }).click();
  await checkScreen(page, "person-add");
  await button(page, "Add").click();
  const password = await copyable(page, "Temporary password").innerText();
  await checkScreen(page, "person-password");
  await button(page, "Done").click();
  await expect(row(page, "Grace Hopper")).toContainText(/editors.*Temporary password/);

  await elsewhere.goto(`${door.base}/keys`);
  await signIn(elsewhere, { username: "Grace@Example.com", password });
  await expect(heading(elsewhere, "Choose your own password")).toBeVisible();
  await checkScreen(elsewhere, "forced-change");
  await elsewhere.reload();
  await choosePassword(elsewhere, password);
  await expect(field(elsewhere, "New password")).toHaveAttribute("aria-invalid", "true");
  await choosePassword(elsewhere, NEW_PASSWORD);
  await expect(heading(elsewhere, "API keys")).toBeVisible();

  await expect(link(elsewhere, "People")).toBeHidden();
  await elsewhere.goto(`${door.base}/people`);
  await expect(heading(elsewhere, "Not for your role")).toBeVisible();
  await checkScreen(elsewhere, "not-allowed");
});

test("a reset signs the person out and gives a temporary password", async ({ page, elsewhere, door }) => {
  const grace = await door.addPerson("grace");
  await door.visit(elsewhere, "/", grace);
  await door.visit(page, "/people");
  await rowAction(page, "grace", "Reset password");
  await checkScreen(page, "person-reset");
  await button(dialog(page), "Reset password").click();
  const password = await copyable(page, "Temporary password").innerText();

  await signIn(elsewhere, grace);
  await expect(elsewhere.getByRole("alert")).toBeVisible();
  await signIn(elsewhere, { ...grace, password });
  await button(elsewhere, "Sign out instead").click();
  await expect(loginScreen(elsewhere)).toBeVisible();
});

test("disabling someone sends their open tab to Login untouched", async ({ page, elsewhere, door }) => {
  const grace = await door.addPerson("grace");
  await door.visit(elsewhere, "/keys", grace);
  await expect(elsewhere.getByText("No keys yet")).toBeVisible();
  await door.visit(page, "/people");

  await rowAction(page, "grace", "Disable");
  await expect(loginScreen(elsewhere)).toBeVisible();
  await rowAction(page, "grace", "Enable");
  await expect(row(page, "grace")).toContainText("Active");
  await signIn(elsewhere, grace);
  await expect(elsewhere.getByText("No keys yet")).toBeVisible();

  door.cli("user", "disable", "grace");
  await expect(loginScreen(elsewhere)).toBeVisible();
});

test("people are searched, edited, signed out and deleted, but the last superadmin stays", async ({
  page,
  door,
}) => {
  const grace = await door.addPerson("grace", {
    display_name: "Grace Hopper",
    email: "grace@example.com",
    groups: ["editors"],
  });
  await door.addPerson("alan", {
    display_name: "Alan Turing",
    role: "readonly",
    groups: ["finance", "sound"],
  });
  await door.visit(page, "/people");
  await button(page, "Actions for Alan Turing").click();
  await checkScreen(page, "people");
  await page.keyboard.press("Escape");

  await rowAction(page, "Ada Lovelace", "Edit");
  await field(dialog(page), "Role").selectOption("User");
  await button(page, "Save").click();
  await expect(page.getByRole("alert")).toContainText("superadmin");
  await checkScreen(page, "person-edit");
  await button(page, "Cancel").click();

  await field(page, "Search people").fill("hop");
  await expect(row(page, "Alan")).toBeHidden();
  await rowAction(page, "Grace Hopper", "Edit");
  await field(dialog(page), "Role").selectOption("Admin");
  await dialog(page).getByRole("combobox", { name: "Groups" }).fill("fin");
  await dialog(page).getByRole("option", { name: "finance" }).click();
  await button(page, "Save").click();
  await expect(row(page, "Grace")).toContainText(/Admin.*editors.*finance/);

  const session = await door.bearer(grace);
  await rowAction(page, "Grace Hopper", "End sessions");
  await button(dialog(page), "End sessions").click();
  await expect(page.getByText("Grace Hopper is signed out everywhere.")).toBeVisible();
  expect(await door.statusOf(session)).toBe(401);

  await rowAction(page, "Grace Hopper", "Delete");
  await button(page, "Delete person").click();
  await expect(page.getByText("Nobody matches")).toBeVisible();
});

test("someone locked out by wrong passwords can be unlocked", async ({ page, door }) => {
  const grace = await door.addPerson("grace");
  await door.visit(page, "/");
  for (let tries = 0; tries < 5; tries++) {
    await door.request("POST", "/api/auth/login", {
      username: grace.username,
      password: "a mistyped password",
    });
  }
  await link(page, "People").click();
  await expect(row(page, "grace")).toContainText("Locked");
  await rowAction(page, "grace", "Unlock");
  await expect(row(page, "grace")).toContainText("Active");
});

test("groups are renamed and deleted", async ({ page, door }) => {
  await door.addPerson("grace", { groups: ["editors"] });
  await door.visit(page, "/groups");
  await expect(row(page, "editors")).toContainText("1 person");
  await checkScreen(page, "groups");
  await rowAction(page, "editors", "Rename");
  await field(page, "Name").fill("cutters");
  await button(dialog(page), "Rename").click();
  await rowAction(page, "cutters", "Delete");
  await checkScreen(page, "group-delete");
  await button(page, "Delete group").click();
  await expect(page.getByText("No groups yet")).toBeVisible();
});
