import { giveAuthenticator } from "./support/factors";
import {
  button,
  checkScreen,
  copyable,
  dialog,
  heading,
  loginScreen,
  row,
  rowAction,
  signIn,
} from "./support/screens";
import { expect, test } from "./support/test";

test("a password reset names what it leaves, and resetting all access clears that", async ({
  page,
  elsewhere,
  door,
}) => {
  const grace = await door.addPerson("grace", { display_name: "Grace Hopper", email: "grace@example.com" });
  const { key } = await door.call<{ key: string }>(
    "POST",
    "/api/keys",
    { name: "Render" },
    await door.bearer(grace),
  );
  await giveAuthenticator(door, grace);
  await door.visit(page, "/people");

  await rowAction(page, "Grace Hopper", "Reset password");
  await button(dialog(page), "Reset password").click();
  await expect(dialog(page).getByRole("listitem")).toContainText(["1 API key", "authenticator app"]);
  await checkScreen(page, "person-remaining");
  await button(page, "Done").click();
  expect(await door.statusOf(key)).toBe(200);

  await rowAction(page, "Grace Hopper", "Reset all access");
  await checkScreen(page, "person-reset-access");
  await button(dialog(page), "Reset all access").click();
  const password = await copyable(page, "Temporary password").innerText();
  await expect(dialog(page).getByRole("listitem")).toHaveCount(0);
  await expect(dialog(page).getByRole("alert")).toContainText("grace@example.com stays");
  await checkScreen(page, "person-access-was-reset");
  expect(await door.statusOf(key)).toBe(401);

  await elsewhere.goto(door.base);
  await signIn(elsewhere, { ...grace, password });
  await expect(heading(elsewhere, "Choose your own password")).toBeVisible();
});

test("a superadmin signs everyone else out", async ({ page, elsewhere, door }) => {
  await door.visit(elsewhere, "/keys", await door.addPerson("grace"));
  await expect(elsewhere.getByText("No keys yet")).toBeVisible();
  await door.visit(page, "/people");
  await button(page, "Sign everyone out").click();
  await checkScreen(page, "sign-everyone-out");
  await button(dialog(page), "Sign everyone out").click();
  await expect(loginScreen(elsewhere)).toBeVisible();
  await page.reload();
  await expect(row(page, "grace")).toBeVisible();
});

test("a long audit detail is folded, and opens whole", async ({ page, door }) => {
  const app = await door.addApp({ name: "Wiki", url: "https://wiki.example.com" });
  const padding = Array.from({ length: 40 }, (_, n) => `/assets/padding-${n}/*`);
  await door.call("PUT", `/api/apps/${app.id}`, { public_paths: [...padding, "/payroll/*"] });
  await door.visit(page, "/audit");
  const change = row(page, "padding-0");
  await expect(change).not.toContainText("/payroll/*");
  await checkScreen(page, "audit-folded");
  await change.getByRole("button", { name: "Show 31 more" }).click();
  await expect(change).toContainText("/payroll/*");
});
