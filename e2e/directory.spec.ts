import type { Page } from "@playwright/test";
import type { Schemas } from "../web/src/api/types";
import { BASE_DN, inDirectory, READER, startDirectory } from "./support/directory";
import {
  button,
  checkScreen,
  createKey,
  demandProof,
  dialog,
  field,
  fill,
  link,
  row,
  rowAction,
  section,
  signIn,
} from "./support/screens";
import { startStandins } from "./support/standins";
import { expect, test } from "./support/test";

const STAFF = { editor: ["editors"], colourist: ["editors", "grading"], engineer: ["systems"] };
const ROLE_GROUPS = { admin: ["systems"] };

const userMenu = (page: Page) => page.getByRole("button", { name: /^User menu/ });
const groupRow = (page: Page, name: string) =>
  page.getByRole("row").filter({ has: button(page, `Actions for ${name}`) });

test("a directory is tested, saved, previewed, synced and turned off", async ({ lab, door, page }) => {
  test.slow();
  const { url } = await startDirectory(lab, STAFF);
  await door.visit(page, "/settings");
  await button(page, "Set up a directory").click();
  await expect(field(page, "User filter (optional)")).toHaveAttribute("placeholder", /objectCategory/);
  await field(page, "Kind").selectOption("OpenLDAP");
  await expect(field(page, "User filter (optional)")).toHaveAttribute("placeholder", /inetOrgPerson/);
  await fill(dialog(page), {
    Address: url,
    "Bind DN": READER.dn,
    "Bind password": "not the one",
    "Base DN": BASE_DN,
    "Admin groups": `cn=systems,ou=groups,${BASE_DN}`,
  });
  await checkScreen(page, "directory-form");
  await button(page, "Test").click();
  await expect(dialog(page).getByRole("alert")).toContainText("Signing in as the bind DN failed");
  await expect(dialog(page).getByRole("alert")).toBeInViewport();
  await checkScreen(page, "directory-test-failed");

  await field(page, "Bind password").fill(READER.password);
  await expect(dialog(page).getByRole("alert")).toBeHidden();
  await button(page, "Test").click();
  await expect(dialog(page).getByRole("alert")).toContainText("Found 3 people and 3 groups");
  await expect(row(dialog(page), "Studio Colourist")).toContainText(/colourist@studio\.test.*grading/);
  await checkScreen(page, "directory-test");
  expect(await door.call("GET", "/api/settings/directory")).toMatchObject({ configured: false });

  await button(page, "Save directory").click();
  const directory = section(page, "Directory");
  await expect(directory).toContainText("five minutes after saving");
  await button(page, "Preview sync").click();
  await expect(dialog(page)).toContainText("3 would be added");
  await expect(row(dialog(page), "engineer")).toContainText("admin");
  await checkScreen(page, "directory-preview");
  await button(page, "Done").click();
  expect((await door.call<Schemas["UserList"]>("GET", "/api/users")).users).toHaveLength(1);
  await button(page, "Sync now").click();
  await expect(directory).toContainText("Found 3 people. Accounts here: 3 added.");

  await button(page, "Edit directory settings").click();
  await dialog(page).getByText("Other filters and attributes").click();
  await field(page, "Group filter").fill("(cn=");
  await dialog(page).getByText("Other filters and attributes").click();
  await button(page, "Test").click();
  await expect(dialog(page).getByRole("alert")).toContainText("filter");
  await dialog(page).getByText("Other filters and attributes").click();
  await field(page, "Group filter").fill("(objectClass=groupOfNames)");
  await checkScreen(page, "directory-overrides");
  await button(page, "Save directory").click();
  await expect(dialog(page)).toBeHidden();
  expect(await door.call("GET", "/api/settings/directory")).toMatchObject({
    group_filter: "(objectClass=groupOfNames)",
    user_filter: "",
    role_groups: { admin: [`cn=systems,ou=groups,${BASE_DN}`] },
  });

  await button(page, "Turn the directory off").click();
  await expect(dialog(page)).toContainText("their passwords stop working");
  await button(page, "Turn off").click();
  await expect(button(page, "Set up a directory")).toBeVisible();
  await link(page, "Audit log").click();
  await expect(row(page, "brought people and groups in from the directory")).toContainText("added");
  await expect(row(page, "engineer")).toContainText("The directory sync added");
});

test("someone from the directory signs in, and sees what is managed there", async ({ lab, door, page }) => {
  await (await startDirectory(lab, STAFF)).connect(door);
  await page.goto(`${door.base}/account`);
  await expect(page.getByText("If it is your company password")).toBeVisible();
  await signIn(page, inDirectory("colourist"));
  await expect(field(page, "Display name")).toHaveValue("Studio Colourist");
  await expect(field(page, "Email")).not.toBeEditable();
  await expect(section(page, "Profile")).toContainText(/Groups from the directory.*grading/);
  await expect(section(page, "Password")).toContainText("Change it there");
  await expect(field(page, "New password")).toHaveCount(0);
  await checkScreen(page, "account-directory");

  await link(page, "API keys").click();
  await expect(page.getByText("No keys yet")).toBeVisible();
  await demandProof(page, "/api/keys");
  await createKey(page, "Grading panel");
  await field(page, "Your password").fill(inDirectory("colourist").password);
  await button(page, "Confirm").click();
  await expect(row(page, "Grading panel")).toBeVisible();
});

test("People offers only what is not the directory’s to decide, until someone is released", async ({
  lab,
  door,
  page,
}) => {
  await (await startDirectory(lab, STAFF)).connect(door, { role_groups: ROLE_GROUPS });
  await (await startStandins(lab)).addEmail(door);
  await door.visit(page, "/people");
  await expect(row(page, "Studio Engineer")).toContainText(/Admin.*From the directory/);
  await button(page, "Actions for Studio Editor").click();
  await expect(page.getByRole("menuitem")).toHaveText([
    "Edit",
    "End sessions",
    "Disable",
    "Release",
    "Reset all access",
    "Delete",
  ]);
  await page.getByRole("menuitem", { name: "Edit" }).click();
  await expect(field(page, "Name")).not.toBeEditable();
  await expect(field(page, "Role").getByRole("option")).toHaveText(["User", "Superadmin"]);
  await page.getByRole("combobox", { name: "Groups given here" }).fill("night-shift");
  await page.getByRole("option", { name: "Make a new group “night-shift”" }).click();
  await checkScreen(page, "person-directory");
  await button(page, "Save").click();
  await expect(row(page, "Studio Editor")).toContainText(/editors.*night-shift/);

  await rowAction(page, "Studio Engineer", "Edit");
  await field(page, "Role").selectOption("Superadmin");
  await expect(dialog(page)).toContainText("never changes or disables a superadmin");
  await button(page, "Save").click();
  await expect(row(page, "Studio Engineer")).toContainText("Superadmin");
  await rowAction(page, "Studio Engineer", "Edit");
  await expect(field(page, "Name")).toBeEditable();
  await button(page, "Cancel").click();

  await rowAction(page, "Studio Editor", "Reset all access");
  await button(dialog(page), "Reset all access").click();
  await expect(dialog(page)).toContainText("Their directory password still works");
  await button(page, "Done").click();
  await rowAction(page, "Studio Editor", "Delete");
  await expect(dialog(page)).toContainText("the next sync brings them back");
  await button(page, "Cancel").click();

  await rowAction(page, "Studio Editor", "Release");
  await button(dialog(page), "Release").click();
  await expect(row(page, "Studio Editor")).not.toContainText("From the directory");
  await rowAction(page, "Studio Editor", "Reset password");
  await button(dialog(page), "Reset password").click();
  await expect(dialog(page)).toContainText("Temporary password");
});

test("a group that is here already is filled only once it is mapped", async ({ lab, door, page }) => {
  await door.addPerson("assistant", { groups: ["editors"] });
  await (await startStandins(lab)).addProvider(door, "oidc", { groups_claim: "groups" });
  await (await startDirectory(lab, { ...STAFF, assistant: [] })).connect(door);
  await door.visit(page, "/groups");
  await expect(groupRow(page, "grading")).toContainText("From the directory");
  await rowAction(page, "editors", "Map sources");
  await field(page, "Studio ID").check();
  await checkScreen(page, "group-sources");
  await button(page, "Save").click();
  await expect(groupRow(page, "editors")).toContainText(/also filled by Studio ID.*1 person/);

  await link(page, "Settings").click();
  await expect(row(page, "uid=assistant")).toContainText("A local account signs in as assistant");
  await expect(button(page, "Map this group")).toBeVisible();
  await checkScreen(page, "directory-problems");
  await button(page, "Map this group").click();
  await button(page, "Map group").click();
  await expect(row(page, "cn=editors")).toContainText("Mapped");
  await button(page, "Sync now").click();
  await expect(section(page, "Directory")).toContainText("2 updated");
  await expect(row(page, "cn=editors")).toBeHidden();

  await link(page, "Groups").click();
  await expect(groupRow(page, "editors")).toContainText(/the directory and Studio ID.*3 people/);
  await checkScreen(page, "groups-sources");
  await button(page, "Actions for editors").click();
  await expect(page.getByRole("menuitem")).toHaveText(["Map sources", "Delete"]);
});

test("when many go missing at once, they stay until a superadmin confirms it", async ({
  lab,
  door,
  page,
}) => {
  const runners = Object.fromEntries(Array.from({ length: 8 }, (_, n) => [`runner${n + 1}`, []]));
  const directory = await startDirectory(lab, { ...STAFF, ...runners });
  await directory.connect(door);
  const session = await door.bearer(inDirectory("runner1"));
  await directory.serve(STAFF);
  await door.call("POST", "/api/settings/directory/sync", {});

  await door.visit(page, "/people");
  await expect(page.getByRole("alert")).toContainText("8 people are missing from the directory");
  await expect(row(page, "runner1")).toContainText("Active");
  await checkScreen(page, "people-waiting");
  await link(page, "Review the sync").click();
  await expect(button(page, "Disable 8 people")).toBeInViewport();
  await checkScreen(page, "directory-waiting");
  await link(page, "Review the sync").click();
  await expect(button(page, "Disable 8 people")).toBeInViewport();
  await button(page, "Disable 8 people").click();
  await expect(dialog(page)).toContainText("runner1, runner2");
  expect(await door.statusOf(session)).toBe(200);
  await button(page, "They have left").click();
  await expect(section(page, "Directory")).toContainText("8 disabled");
  await expect(link(page, "Review the sync")).toBeHidden();
  expect(await door.statusOf(session)).toBe(401);

  await link(page, "People").click();
  await expect(row(page, "runner1")).toContainText("Disabled by the directory");
  await checkScreen(page, "people-directory");
});

test("while the directory is down, its people and the superadmin are told so", async ({
  lab,
  door,
  page,
  elsewhere,
}) => {
  const directory = await startDirectory(lab, STAFF);
  await directory.connect(door);
  await (await startStandins(lab)).addEmail(door);
  await directory.stop();
  await elsewhere.goto(door.base);
  await button(elsewhere, "Forgot your password?").click();
  await expect(elsewhere.getByRole("note")).toContainText("Is it your company password?");
  await button(elsewhere, "Back to sign-in").click();
  await signIn(elsewhere, inDirectory("editor"));
  await expect(elsewhere.getByRole("alert")).toContainText("the company's directory");
  await checkScreen(elsewhere, "login-directory-down");

  await door.visit(page, "/settings");
  await button(page, "Sync now").click();
  await expect(section(page, "Directory")).toContainText("could not connect");
  await checkScreen(page, "directory-failed");
  await link(page, "People").click();
  await expect(page.getByRole("alert").filter({ hasText: "The last directory sync failed" })).toBeVisible();

  await directory.serve(STAFF);
  await link(page, "Review the sync").click();
  await button(page, "Sync now").click();
  await expect(section(page, "Directory")).toContainText("Found 3 people. Nobody was changed.");
  await expect(link(page, "Review the sync")).toBeHidden();
  await signIn(elsewhere, inDirectory("editor"));
  await expect(userMenu(elsewhere)).toBeVisible();
});
