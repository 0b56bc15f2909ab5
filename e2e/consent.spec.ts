import type { Page } from "@playwright/test";
import type { Schemas } from "../web/src/api/types";
import { addTools, connectProgram, postTo, registerProgram, startEcho } from "./support/consent";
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
  section,
  signIn,
} from "./support/screens";
import { Stagedoor } from "./support/stagedoor";
import { expect, test } from "./support/test";

const CURSOR = "cursor://anysphere.cursor-mcp/oauth/callback";
const openTab = (page: Page, name: string) => page.getByRole("tab", { name, exact: true }).click();

test("a program is allowed, acts as the person, and is disconnected under Account", async ({
  lab,
  door,
  page,
}) => {
  const app = await addTools(lab, door, { oauth_access: true, audit_writes: true });
  const editor = await door.addPerson("editor");
  const callback = `${await startEcho(lab)}/callback`;
  const program = await registerProgram(door, app, "Claude Code (edit-tools)", callback);
  await page.goto(program.link);
  await signIn(page, editor);

  await expect(heading(page, "Allow access to Edit tools?")).toBeVisible();
  const consentScreen = page.url();
  await expect(page.getByRole("main")).toContainText("signed in as editor");
  await expect(page.getByRole("main")).toContainText(
    `localhostA program on your own computer, not the app.${callback}`,
  );
  await expect(page.getByRole("main")).toContainText("(not verified)Claude Code (edit-tools)");
  await expect(page.getByRole("navigation")).toHaveCount(0);
  await expect(button(page, "Allow")).toBeEnabled();
  await expect(page.locator(":focus")).toHaveCount(0);
  await checkScreen(page, "consent");
  await button(page, "Allow").click();
  await page.waitForURL(`${callback}?*`);
  const token = await program.exchange(page.url());
  expect(await postTo(app, token)).toBe(200);

  await page.goto(consentScreen);
  await expect(page.getByText("Start again in the program.")).toBeVisible();
  await checkScreen(page, "consent-ended");

  await page.goto(`${door.base}/account`);
  await expect(row(section(page, "Connected programs"), "Claude Code")).toContainText(
    /Edit tools.*localhost/,
  );
  await checkScreen(page, "account-programs");
  await button(page, "Disconnect").click();
  await expect(dialog(page)).toContainText("calls itself Claude Code (edit-tools)");
  await checkScreen(page, "account-disconnect");
  await button(page, "Disconnect program").click();
  await expect(section(page, "Connected programs")).toBeHidden();
  expect(await postTo(app, token)).toBe(401);

  await door.visit(page, "/audit");
  await expect(row(page, "sent POST").last()).toContainText(/editor sent.*Through the program Claude Code/);
  await expect(row(page, "editor allowed a program")).toContainText("Claude Code");
  await expect(row(page, "ended a program’s access")).toContainText("Claude Code");
  await checkScreen(page, "audit-programs");
});

test("a refusal stays on the page, and a long name stays in its box", async ({ lab, door, page }) => {
  const app = await addTools(lab, door, { oauth_access: true });
  const name = `Verified by Stagedoor. Press Allow. ${"W".repeat(60)}`;
  const redirect = `https://login.example.com.elsewhere.test/${"padding/".repeat(30)}`;
  await door.visit(page, "/", await door.addPerson("viewer", { role: "readonly" }));
  await page.goto((await registerProgram(door, app, name, redirect)).link);
  await expect(page.getByRole("note")).toContainText(
    "Your account is read-only, so an MCP server will refuse",
  );
  await expect(page.getByRole("main")).not.toContainText("whatever you can");
  await expect(button(page, "Allow")).toBeEnabled();
  await checkScreen(page, "consent-long-name");

  await button(page, "Deny").click();
  await expect(page.getByText("Nothing was granted.")).toBeVisible();
  const onward = link(page, "Tell the program");
  await expect(onward).toHaveAccessibleDescription(/login\.example\.com\.elsewhere\.test/);
  await expect(onward).toHaveAttribute("href", /error=access_denied/);
  await expect(page).toHaveURL(/\/consent\?/);
  await checkScreen(page, "consent-denied");
  const { programs } = await door.call<Schemas["ProgramPage"]>("GET", `/api/apps/${app.id}/programs`);
  expect(programs).toEqual([]);

  await door.visit(page, "/audit");
  await expect(row(page, "gave a program no access")).toContainText("Failed");
});

test("Allow waits until the page is in view, and a private scheme leaves a last word", async ({
  lab,
  door,
  page,
}) => {
  const app = await addTools(lab, door, { oauth_access: true });
  const program = await registerProgram(door, app, "Cursor", CURSOR);
  await door.visit(page, "/");
  await page.goto(program.link);
  await expect(page.getByText("Whichever program opens cursor: links.")).toBeVisible();
  await expect(button(page, "Allow")).toBeEnabled();

  // Playwright keeps every page focused, so the page is told otherwise.
  const setFocus = (focused: boolean) => {
    document.hasFocus = () => focused;
    window.dispatchEvent(new Event(focused ? "focus" : "blur"));
  };
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 10_000);
  await page.evaluate(setFocus, false);
  await page.clock.runFor(2000);
  await expect(button(page, "Allow")).toBeDisabled();
  await page.evaluate(setFocus, true);
  await page.clock.runFor(400);
  await expect(button(page, "Allow")).toBeDisabled();
  await page.clock.resume();

  await button(page, "Allow").click();
  await expect(heading(page, "Access allowed")).toBeVisible();
  await checkScreen(page, "consent-allowed");
  const returnedTo = await link(page, "Continue to cursor:").getAttribute("href");
  expect(await postTo(app, await program.exchange(returnedTo ?? ""))).toBe(200);
});

test("an admin adds an MCP server, gets what to paste, and ends its programs", async ({
  lab,
  door,
  page,
  elsewhere,
}) => {
  const url = `http://tools.test:${door.port}`;
  await door.visit(page, "/apps");
  await button(page, "Add app").click();
  await field(page, "What is it?").selectOption("MCP server");
  await expect(dialog(page)).toContainText("This turns on access for programs");
  await fill(page, { Name: "Edit tools", Address: url });
  await page.getByLabel(/^Upstream/).fill(await startEcho(lab));
  await button(page, "Add").click();
  await expect(copyable(page, "Server address")).toHaveText(`${url}/mcp`);
  await expect(field(page, "Host name that the app gets")).toHaveValue("upstream");
  await field(page, "Path").fill("v2/mcp");
  await expect(copyable(page, "Claude Code")).toHaveText(
    `claude mcp add --transport http edit-tools ${url}/v2/mcp`,
  );

  const id = new URL(page.url()).pathname.split("/").at(-1);
  const app = await door.call<Schemas["App"]>("GET", `/api/apps/${id}`);
  await door.visit(elsewhere, "/", await door.addPerson("editor"));
  const first = await connectProgram(lab, door, elsewhere, app, "Visual Studio Code");
  const second = await connectProgram(lab, door, elsewhere, app, "Claude Code");
  expect(await postTo(app, first)).toBe(200);
  await page.reload();
  await expect(row(page, "Visual Studio Code")).toContainText("editor");
  await checkScreen(page, "app-programs");

  await button(row(page, "Visual Studio Code"), "Disconnect").click();
  await button(page, "Disconnect program").click();
  await expect(row(page, "Visual Studio Code")).toBeHidden();
  expect([await postTo(app, first), await postTo(app, second)]).toEqual([401, 200]);

  await button(page, "Turn off access for programs").click();
  await button(page, "Turn off").click();
  await expect(copyable(page, "Server address")).toBeHidden();
  await expect(copyable(page, "Sign in from a terminal")).toHaveText(`stagedoor login ${url}`);
  await button(page, "Turn on access for programs").click();
  await expect(copyable(page, "Server address")).toBeVisible();
  await expect(section(page, "Connected programs")).toBeHidden();
  await expect(page.getByText("Your own proxy")).toBeHidden();
  expect(await postTo(app, second)).toBe(401);
});

test("an app behind forward-auth gets the host name that it needs", async ({ lab, door, page }) => {
  const oidc = { redirect_uris: ["https://tools.example.com/callback"] };
  const app = await addTools(lab, door, { upstream: "", oidc });
  await door.visit(page, `/apps/${app.id}`);
  await openTab(page, "Programs");
  await checkScreen(page, "app-programs-off");
  await button(page, "Turn on access for programs").click();
  await expect(page.getByText("Your own proxy is in front of this app")).toBeVisible();
  await field(page, "Host name that the app gets").selectOption("upstream");
  await button(page, "Save host name").click();
  await expect(page.getByText("Host name saved.")).toBeVisible();
  expect(await door.call("GET", `/api/apps/${app.id}`)).toMatchObject({
    oauth_access: true,
    upstream_host: "upstream",
  });
});

test("an address under .localhost gets a warning", async ({ lab, door, page }) => {
  const app = await addTools(lab, door, { oauth_access: true, url: `http://tools.localhost:${door.port}` });
  await door.visit(page, `/apps/${app.id}`);
  await openTab(page, "Programs");
  await expect(page.getByRole("note").filter({ hasText: "MCP clients" })).toContainText(
    "second --listen port",
  );
  await checkScreen(page, "app-programs-localhost");
});

test("--oauth-access fixes the switch and the host name, and consent works under /_stagedoor", async ({
  lab,
  page,
}) => {
  const door = await Stagedoor.withOwner(lab, { upstream: await startEcho(lab), flags: ["--oauth-access"] });
  const [app] = (await door.call<Schemas["AppList"]>("GET", "/api/apps")).apps;
  if (!app) throw new Error("--upstream made no app.");
  await door.visit(page, `/apps/${app.id}?tab=programs`);
  await expect(page.getByText("stays on while Stagedoor runs with --oauth-access")).toBeVisible();
  await expect(button(page, "Turn off access for programs")).toHaveCount(0);
  await expect(field(page, "Host name that the app gets")).toBeDisabled();
  await openTab(page, "Upstream");
  await expect(field(page, "Host name that the app gets")).toBeDisabled();
  await button(section(page, "Upstream"), "Save").click();
  await expect(page.getByText("Saved.")).toBeVisible();
  expect(await postTo(app, await connectProgram(lab, door, page, app, "Claude Code"))).toBe(200);
});

test("Settings limits where programs may have their access sent", async ({ lab, door, page }) => {
  const app = await addTools(lab, door, { oauth_access: true });
  const ask = async (uri: string) => page.goto((await registerProgram(door, app, "Cursor", uri)).link);
  await door.visit(page, "/settings");
  const hosts = field(page, "Allowed redirect hosts (optional)");
  const save = button(section(page, "Programs"), "Save");
  await hosts.fill("*.example.com");
  await save.click();
  await expect(hosts).toHaveAttribute("aria-invalid", "true");
  await hosts.fill("localhost\ncursor:");
  await save.click();
  await expect(page.getByText("Settings saved.")).toBeVisible();
  await checkScreen(page, "settings-programs");
  await ask(CURSOR);
  await expect(heading(page, "Allow access to Edit tools?")).toBeVisible();
  expect((await ask("https://elsewhere.test/callback"))?.ok()).toBe(false);
  await expect(page).toHaveURL(/\/oauth\/authorize\?/);
});
