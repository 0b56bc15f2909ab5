import { execFileSync } from "node:child_process";
import { installed } from "./support/programs";
import {
  button,
  checkScreen,
  dialog,
  downloadedText,
  heading,
  pickFile,
  row,
  signIn,
} from "./support/screens";
import { NEW_PASSWORD } from "./support/stagedoor";
import { expect, test } from "./support/test";

const sheet = (role: string) =>
  Buffer.from(
    `Name;E-mail;Role;Username\r\nZoë Brandt;zoe@example.com;${role};zoe\r\nAda Lovelace;;user;ada\r\n`,
    "latin1",
  );

test("a spreadsheet is previewed, mended and imported, and its passwords are handed over", async ({
  page,
  elsewhere,
  door,
}) => {
  await door.visit(page, "/people");
  await button(page, "Import").click();
  await pickFile(page, "Choose a file", "team.csv", sheet("wizard"));
  await expect(page.getByRole("alert")).toContainText(/Line 2.*wizard/);
  await expect(button(page, "Import 1 person")).toBeHidden();
  await checkScreen(page, "import-problem");

  await pickFile(page, "Choose a file", "team.csv", sheet("admin"));
  await expect(row(dialog(page), "Zoë Brandt")).toContainText("Admin");
  await expect(dialog(page)).toContainText("left alone (1): ada");
  await checkScreen(page, "import-preview");
  await button(page, "Import 1 person").click();

  await expect(heading(page, "Imported 1 person")).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(heading(page, "Close without the passwords?")).toBeVisible();
  await button(page, "Cancel").click();
  await button(page, "Close").click();
  await button(page, "Cancel").click();

  const csv = await downloadedText(page, button(page, "Download temporary passwords"));
  const [, line = ""] = csv.trim().split(/\r?\n/);
  await checkScreen(page, "import-done");
  await button(page, "Done").click();
  await expect(row(page, "Zoë Brandt")).toBeVisible();

  await elsewhere.goto(door.base);
  await signIn(elsewhere, { username: "zoe", password: line.split(",").at(-1) ?? "" });
  await expect(heading(elsewhere, "Choose your own password")).toBeVisible();
});

test("an export's leaver is imported disabled, its roles are not trusted, and a bad row is skipped", async ({
  page,
  door,
}) => {
  const lines = [
    "User principal name,Display name,Block credential,Role,Department",
    "editor1@example.com,First Editor,False,admin,Edit",
    "leaver@example.com,Former Editor,True,user,Edit",
    "editor3@example.com,Third Editor,Perhaps,auditor,Sound",
  ];
  await door.visit(page, "/people");
  await button(page, "Import").click();
  await pickFile(page, "Choose a file", "users.csv", Buffer.from(lines.join("\n")));
  await expect(page.getByRole("alert")).toContainText(/Line 4.*Perhaps/);
  await expect(row(dialog(page), "Former Editor")).toContainText("Disabled");
  await expect(row(dialog(page), "First Editor")).not.toContainText("Admin");
  await expect(dialog(page)).toContainText("Block credential → Disabled if yes");
  await page.getByLabel("Skip 1 bad row").check();
  await checkScreen(page, "import-export");

  await button(dialog(page), "Change").click();
  await dialog(page).getByLabel("Role", { exact: true }).selectOption("Role");
  await expect(dialog(page)).toContainText("including 1 disabled and 1 admin");
  await button(page, "Import 2 people").click();
  const csv = await downloadedText(page, button(page, "Download temporary passwords"));
  expect(csv).toContain("editor1@");
  expect(csv).not.toContain("leaver@");
  await expect(dialog(page)).toContainText(/1 row left out.*Line 4/);
  await checkScreen(page, "import-skipped");
  await button(page, "Done").click();
  await expect(row(page, "Former Editor")).toContainText("Disabled");
});

test("the owner chooses the encoding and the columns of a Cyrillic file", async ({ page, door }) => {
  const text = "Табель;Сотрудник;Отдел\neditor1;Первый Редактор;Монтаж\n";
  const windows1251 = Buffer.from(
    [...text].map((c) => c.charCodeAt(0)).map((n) => (n > 127 ? n - 0x350 : n)),
  );
  await door.visit(page, "/people");
  await button(page, "Import").click();
  await pickFile(page, "Choose a file", "staff.csv", windows1251);
  await expect(page.getByRole("alert")).toContainText("Choose the encoding");
  await page.getByLabel("Encoding").selectOption("Табель Сотрудник Отдел · Cyrillic (windows-1251)");
  await expect(page.getByRole("alert")).toContainText("Choose the column");
  await checkScreen(page, "import-choices");
  await page.getByLabel("Табель", { exact: true }).selectOption("Username");
  await page.getByLabel("Сотрудник", { exact: true }).selectOption("Name");
  await expect(row(dialog(page), "editor1")).toContainText("Первый Редактор");
  await button(page, "Import 1 person").click();
  await button(page, "Done").click();
  await button(page, "Discard the passwords").click();
  await expect(row(page, "Первый Редактор")).toBeVisible();
});

test("people from an htpasswd file keep their passwords, and a long list comes in pages", async ({
  page,
  elsewhere,
  door,
}) => {
  const hash = execFileSync(installed("htpasswd"), ["-nb", "x", NEW_PASSWORD], { encoding: "utf8" })
    .trim()
    .slice(2);
  const lines = Array.from({ length: 60 }, (_, n) => `extra${n}:${hash}\n`);
  await door.visit(page, "/people");
  await button(page, "Import").click();
  await pickFile(page, "Choose a file", ".htpasswd", Buffer.from(lines.join("")));
  await button(page, "Import 60 people").click();
  await button(page, "Done").click();

  const people = page.getByRole("table").getByRole("button", { name: /^Actions for/ });
  await expect(people).toHaveCount(50);
  await button(page, "Show more").click();
  await expect(people).toHaveCount(61);

  await elsewhere.goto(door.base);
  await signIn(elsewhere, { username: "extra7", password: NEW_PASSWORD });
  await expect(heading(elsewhere, "Your apps")).toBeVisible();
});
