import { addPasskey, giveAuthenticator, plugInAuthenticator, withoutAutofill } from "./support/factors";
import {
  button,
  checkScreen,
  copyable,
  dialog,
  field,
  fill,
  heading,
  link,
  row,
  rowAction,
  section,
  signIn,
} from "./support/screens";
import { NEW_PASSWORD } from "./support/stagedoor";
import { expect, test } from "./support/test";

test("a group is made empty and filled, and People filters and acts on many", async ({ page, door }) => {
  for (const username of ["grace", "linus", "margaret"])
    await door.call("POST", "/api/users", { username, role: "user" });
  await door.visit(page, "/groups");
  await button(page, "Add group").click();
  await field(page, "Name").fill("finance");
  await button(page, "Add").click();
  await button(page, "Add members").click();
  await dialog(page).getByRole("checkbox", { name: "grace" }).check();
  await dialog(page).getByRole("checkbox", { name: "Ada Lovelace" }).check();
  await field(page, "Search people").fill("mar");
  await expect(dialog(page).getByRole("checkbox")).toHaveCount(1);
  await dialog(page).getByRole("checkbox", { name: "margaret" }).check();
  await checkScreen(page, "group-add-members");
  await button(page, "Add 3 people").click();
  await field(page, "Select margaret").check();
  await checkScreen(page, "group");
  await button(page, "Remove").click();
  await button(dialog(page), "Remove").click();
  await expect(page.getByText("2 members")).toBeVisible();

  await link(page, "People").click();
  await field(page, "In group").selectOption("finance");
  await field(page, "Order").selectOption("Newest");
  await page.reload();
  await expect(page.getByRole("row")).toHaveText([/Person/, /grace/, /Ada/]);
  await field(page, "Select all shown").check();
  await rowAction(page, "those selected", "Disable");
  await button(dialog(page), "Disable").click();
  await expect(heading(page, "Done for 1 of 2")).toBeVisible();
  await expect(dialog(page).getByRole("listitem")).toHaveText(/ada: That is you/);
  await button(page, "OK").click();
  await field(page, "In group").selectOption("Any");
  await field(page, "State").selectOption("Disabled");
  await expect(page.getByRole("row")).toHaveText([/Person/, /grace/]);
});

test("a temporary password outlives its row and a stray Escape, and edited settings are not left unasked", async ({
  page,
  door,
}) => {
  const grace = await door.addPerson("grace", { groups: ["finance"] });
  await door.visit(page, "/people?group=finance");
  await rowAction(page, "grace", "Reset password");
  await door.call("PUT", `/api/users/${grace.id}`, { groups: [] });
  await button(dialog(page), "Reset password").click();
  await expect(page.getByText("Nobody matches")).toBeAttached();
  await expect(copyable(page, "Temporary password")).toBeVisible();
  await page.keyboard.press("Escape");
  await button(page, "Close anyway").click();

  await link(page, "Settings").click();
  await field(page, "Days to keep events").fill("7");
  await link(page, "People").click();
  await button(page, "Cancel").click();
  await button(section(page, "Audit log"), "Save").click();
  await expect(page.getByText("Settings saved.")).toBeVisible();
  await link(page, "People").click();
  await expect(heading(page, "People")).toBeVisible();
});

test("a superadmin removes one of someone's second factors, and the other stays", async ({
  page,
  elsewhere,
  door,
}) => {
  const grace = await door.addPerson("grace");
  await withoutAutofill(elsewhere);
  await plugInAuthenticator(elsewhere);
  await door.visit(elsewhere, "/account", grace);
  await addPasskey(elsewhere, "The security key that lives on the edit suite’s key ring");
  await row(elsewhere, "The security key").waitFor();
  await giveAuthenticator(door, grace);

  await door.visit(page, `/people/${grace.id}?tab=sign-in`);
  const methods = section(page, "Ways in and second factors").getByRole("row");
  await expect(methods).toHaveText([
    /Method/,
    /Password/,
    /Authenticator app.*10 recovery codes/,
    /security key.*Passkey/,
  ]);
  await checkScreen(page, "person-signing-in");
  await page.getByRole("button", { name: /^Remove The security key/ }).click();
  await button(dialog(page), "Remove").click();
  await expect(methods).toHaveText([/Method/, /Password/, /Authenticator app/]);
});

test.describe("far from UTC", () => {
  test.use({ timezoneId: "Pacific/Auckland" });

  test("a freelancer joins by a link, and their page ends each thing alone", async ({
    page,
    elsewhere,
    door,
  }) => {
    await door.visit(page, "/people");
    await button(page, "Add person").click();
    await fill(dialog(page), { Username: "sam", "Last day (optional)": "2099-06-30" });
    await button(page, "Add").click();
    const temporary = await copyable(page, "Temporary password").innerText();
    await button(page, "Make an invitation link instead").click();
    const message = await copyable(page, "Invitation").innerText();
    await button(page, "Done").click();
    expect(await door.call("GET", "/api/users?q=sam")).toMatchObject({
      users: [{ expires_at: "2099-06-30T12:00:00Z" }],
    });

    await elsewhere.goto(door.base);
    await signIn(elsewhere, { username: "sam", password: `${temporary} ` });
    await button(elsewhere, "Sign out instead").click();
    await elsewhere.goto(/http\S+#token=\S+/.exec(message)?.[0] ?? "");
    await expect(elsewhere.getByText("Your username is sam.")).toBeVisible();
    await fill(elsewhere, { "New password": NEW_PASSWORD, "Repeat new password": NEW_PASSWORD });
    await elsewhere.keyboard.press("Enter");
    await expect(heading(elsewhere, "Your apps")).toBeVisible();
    await expect(elsewhere.getByText(/^Your account ends on .*2099/)).toBeVisible();
    const again = await elsewhere.context().newPage();
    await again.goto(/http\S+#token=\S+/.exec(message)?.[0] ?? "");
    await expect(heading(again, "This link no longer works")).toBeVisible();
    const session = await door.bearer({ username: "sam", password: NEW_PASSWORD });
    const { key } = await door.call<{ key: string }>("POST", "/api/keys", { name: "Panel" }, session);

    await link(page, "sam").click();
    await button(row(page, "Panel"), "Delete").click();
    await button(page, "Delete key").click();
    await expect(section(page, "API keys")).toContainText("They hold no keys.");
    expect(await door.statusOf(key)).toBe(401);

    await page.getByRole("tab", { name: "Signing in" }).click();
    await expect(button(page, "End session")).toHaveCount(2);
    await button(page, "End session").first().click();
    await expect.poll(() => door.statusOf(session)).toBe(401);
    await elsewhere.reload();
    await expect(heading(elsewhere, "Your apps")).toBeVisible();

    await door.call(
      "POST",
      "/api/keys",
      { name: "Backup" },
      await door.bearer({ username: "sam", password: NEW_PASSWORD }),
    );
    await rowAction(page, "sam", "Edit");
    await field(page, "Last day (optional)").fill("2020-01-01");
    await button(page, "Save").click();
    await expect(page.getByText("Not signed in anywhere.")).toBeVisible();
    await page.getByRole("tab", { name: "Access" }).click();
    await expect(row(page, "Backup")).toContainText("Stopped with the account");
    await expect(page.getByRole("note").filter({ hasText: "This account expired on" })).toContainText("2020");
    await page.getByRole("tab", { name: "History" }).click();
    await expect(page.getByRole("table", { name: "History" })).toContainText(
      /deleted.*Panel.*invitation link/,
    );
    await rowAction(page, "sam", "Delete");
    await button(page, "Delete person").click();
    await expect(heading(page, "People")).toBeVisible();
  });
});
