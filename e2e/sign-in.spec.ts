import { startNotes } from "./support/apps";
import { startFront } from "./support/front";
import { button, checkScreen, field, heading, link, loginScreen, signIn, signOut } from "./support/screens";
import { OWNER, Stagedoor } from "./support/stagedoor";
import { expect, test } from "./support/test";

test("a failed login explains itself, and a good one shows the page that was asked for", async ({
  page,
  door,
}) => {
  await page.goto(`${door.base}/keys`);
  await expect(page.getByText("Ask your administrator")).toBeVisible();
  await checkScreen(page, "login");

  await signIn(page, { ...OWNER, password: "not my password" });
  await expect(page.getByRole("alert")).toContainText(/password/i);
  await expect(field(page, "Username or email")).toHaveValue(OWNER.username);
  await checkScreen(page, "login-failed");

  await signIn(page);
  await expect(heading(page, "API keys")).toBeVisible();
  await expect(page).toHaveURL(`${door.base}/keys`);
  expect(await page.evaluate(() => [localStorage.length, sessionStorage.length, document.cookie])).toEqual([
    0,
    0,
    "",
  ]);
});

test("the keyboard alone signs in, and can ask to be remembered", async ({ page, context, door }) => {
  await page.goto(door.base);
  await expect(field(page, "Username or email")).toBeFocused();
  await page.keyboard.type(OWNER.username);
  await page.keyboard.press("Tab");
  await page.keyboard.type(OWNER.password);
  for (const key of ["Tab", "Tab", "Space", "Enter"]) await page.keyboard.press(key);

  await page.getByRole("button", { name: /^User menu/ }).press("Enter");
  await expect(page.getByRole("menu")).toContainText("30 days left");
  expect((await context.cookies()).every((cookie) => cookie.httpOnly)).toBe(true);
  await checkScreen(page, "user-menu");
});

test("a session survives a reload and a restart, and an outage signs nobody out", async ({ page, door }) => {
  await door.visit(page, "/keys");
  await page.reload();
  await expect(page.getByText("No keys yet")).toBeVisible();

  await door.stop();
  await link(page, "Home").click();
  await expect(page.getByRole("alert")).toContainText("Stagedoor did not answer");
  await door.start();
  await button(page, "Try again").click();
  await expect(page.getByText("No apps for you yet")).toBeVisible();
});

test("a 503 on arrival offers a retry in place of Login", async ({ page, door }) => {
  const json = { error: "unavailable", message: "The database is not answering." };
  await page.route("**/api/auth/me", (route) => route.fulfill({ status: 503, json }), { times: 1 });
  await door.visit(page, "/keys");
  await expect(page.getByRole("alert")).toContainText(json.message);
  await checkScreen(page, "unreachable");
  await button(page, "Try again").click();
  await expect(heading(page, "API keys")).toBeVisible();
});

test("an unattended session expires, and signing in returns to the same page", async ({ page, lab }) => {
  const door = await Stagedoor.withOwner(lab, { flags: ["--session-idle", "5s"] });
  await door.visit(page, "/keys?from=bookmark");
  await expect(heading(page, "API keys")).toBeVisible();

  await expect(page.getByText("Your session has ended.")).toBeVisible();
  await signIn(page);
  await expect(heading(page, "API keys")).toBeVisible();
  await expect(page).toHaveURL(`${door.base}/keys?from=bookmark`);
});

test("without its socket, a tab learns of the end from its next call", async ({ page, door }) => {
  await page.routeWebSocket(/socket\.io/, (socket) => socket.close());
  await door.visit(page, "/keys");
  await expect(page.getByText("No keys yet")).toBeVisible();
  await door.call("DELETE", "/api/auth/sessions");

  await link(page, "Audit log").click();
  await signIn(page);
  await expect(heading(page, "Audit log")).toBeVisible();
});

test("signing out reaches a second tab, and so does signing in", async ({ page, context, door }) => {
  await door.visit(page, "/");
  const second = await context.newPage();
  await second.goto(`${door.base}/keys`);
  await expect(heading(second, "API keys")).toBeVisible();

  await signOut(page);
  await expect(loginScreen(second)).toBeVisible();
  await signIn(page);
  await expect(heading(page, "Your apps")).toBeVisible();
  await expect(heading(second, "API keys")).toBeVisible();
});

test("the sign-out page asks first", async ({ page, door }) => {
  await door.visit(page, "/logout");
  await expect(heading(page, "Sign out?")).toBeVisible();
  await checkScreen(page, "logout");
  await button(page, "Sign out").click();
  await signIn(page);
  await expect(heading(page, "Your apps")).toBeVisible();
});

test("a browser that drops the cookie gets an explanation, not a loop", async ({ page, lab }) => {
  const door = await Stagedoor.withOwner(lab, { upstream: await startNotes(lab) });
  const port = await lab.freePort();
  await startFront(lab, { port, target: door.port, dropCookies: true });
  let pageLoads = 0;
  page.on("load", () => pageLoads++);

  await page.goto(`http://localhost:${port}/`);
  await signIn(page);
  await expect(page.getByRole("alert")).toContainText("Your browser did not keep the cookie");
  await checkScreen(page, "cookie-refused");
  expect(pageLoads).toBe(1);
});

test("everything works under the sub-path of --public-url", async ({ page, lab }) => {
  const port = await lab.freePort();
  const subPath = "/tools/door";
  const door = await Stagedoor.withOwner(lab, {
    port,
    subPath,
    flags: ["--public-url", `http://localhost:${port}${subPath}`],
  });
  const strays: string[] = [];
  page.on("request", (request) => request.url().startsWith(`${door.base}/`) || strays.push(request.url()));

  await page.goto(`${door.base}/keys`);
  await signIn(page);
  await link(page, "Account").click();
  await expect(page).toHaveURL(`${door.base}/account`);
  await page.reload();
  await expect(page.getByText("This session")).toBeVisible();

  // Only the socket can tell the page of this.
  await door.call("DELETE", "/api/auth/sessions");
  await expect(loginScreen(page)).toBeVisible();
  expect(strays).toEqual([]);
});

test("the login screen loads at most 200 KB of compressed script and style", async ({ page, door }) => {
  const sizes: Promise<number>[] = [];
  page.on("response", (response) => {
    if (!["script", "stylesheet"].includes(response.request().resourceType())) return;
    sizes.push(
      response
        .request()
        .sizes()
        .then((size) => size.responseBodySize),
    );
  });
  await page.goto(door.base, { waitUntil: "networkidle" });
  await expect(loginScreen(page)).toBeVisible();

  const total = (await Promise.all(sizes)).reduce((sum, size) => sum + size, 0);
  console.log(`The login screen loads ${total} bytes of script and style.`);
  expect(total).toBeGreaterThan(50_000);
  expect(total).toBeLessThanOrEqual(200_000);
});
