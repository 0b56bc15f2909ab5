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

  const csv = await downloadedText(page, button(page, "Download temporary passwords"));
  const [, line = ""] = csv.trim().split(/\r?\n/);
  await checkScreen(page, "import-done");
  await button(page, "Done").click();
  await expect(row(page, "Zoë Brandt")).toBeVisible();

  await elsewhere.goto(door.base);
  await signIn(elsewhere, { username: "zoe", password: line.split(",").at(-1) ?? "" });
  await expect(heading(elsewhere, "Choose your own password")).toBeVisible();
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

  const people = page.getByRole("button", { name: /^Actions for/ });
  await expect(people).toHaveCount(50);
  await button(page, "Show more").click();
  await expect(people).toHaveCount(61);

  await elsewhere.goto(door.base);
  await signIn(elsewhere, { username: "extra7", password: NEW_PASSWORD });
  await expect(heading(elsewhere, "Your apps")).toBeVisible();
});
