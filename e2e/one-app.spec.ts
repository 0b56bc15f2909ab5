import { execFileSync } from "node:child_process";
import { startNotes, startPrometheus } from "./support/apps";
import { installed } from "./support/programs";
import {
  button,
  checkScreen,
  choosePassword,
  copyable,
  createFirstAccount,
  createKey,
  field,
  heading,
  link,
  loginScreen,
  signIn,
} from "./support/screens";
import { NEW_PASSWORD, Stagedoor } from "./support/stagedoor";
import { expect, test } from "./support/test";

for (const host of ["localhost", "127.0.0.1"]) {
  test(`Prometheus at ${host}: a deep link leads to Setup and back, and a key reaches its API`, async ({
    page,
    lab,
  }) => {
    const door = await Stagedoor.fresh(lab, {
      upstream: await startPrometheus(lab),
      flags: ["--open-setup"],
    });
    const origin = `http://${host}:${door.port}`;
    const deepLink = `${origin}/classic/flags?q=a%20b&r=1%2B1#startupflags`;

    await page.goto(deepLink);
    await createFirstAccount(page);
    await expect(heading(page, "Command-Line Flags")).toBeVisible();
    await expect(page).toHaveURL(deepLink);

    await page.goto(`${origin}/classic/graph?g0.expr=vector(6*7)&g0.tab=1`);
    await expect(page.getByRole("cell", { name: "42", exact: true })).toBeVisible();

    await page.goto(`${origin}/_stagedoor/keys`);
    await createKey(page, "Grafana");
    const key = await copyable(page, "API key").innerText();
    const curl = (...args: string[]) =>
      JSON.parse(
        execFileSync(
          installed("curl"),
          ["--silent", "--noproxy", "*", ...args, `${origin}/api/v1/query?query=6*7`],
          { encoding: "utf8" },
        ),
      );
    expect(curl()).toMatchObject({ error: "invalid_token" });
    expect(curl("-H", `Authorization: Bearer ${key}`).data.result[1]).toBe("42");
  });
}

test("the example app knows who wrote a note, and links to the account pages", async ({ page, lab }) => {
  const door = await Stagedoor.withOwner(lab, { upstream: await startNotes(lab) });
  await page.goto(door.origin);
  await signIn(page);
  await field(page, "New note").fill("Rehearsal at six");
  await button(page, "Add note").click();
  await expect(page.getByRole("listitem")).toContainText(/Ada Lovelace.*Rehearsal at six/s);
  await checkScreen(page, "notes");

  await link(page, "Account").click();
  await expect(heading(page, "Account")).toBeVisible();
  await link(page, "Home").click();
  await page.getByRole("main").getByRole("listitem").getByRole("link").click();
  await link(page, "Sign out").click();
  await expect(loginScreen(page)).toBeVisible();
  await page.goto(door.origin);
  await expect(loginScreen(page)).toBeVisible();
});

test("a temporary password must be changed on the way to the app", async ({ page, lab }) => {
  const door = await Stagedoor.withOwner(lab, { upstream: await startNotes(lab) });
  const added = await door.call<{ temporary_password: string }>("POST", "/api/users", {
    username: "grace",
    role: "user",
  });
  const deepLink = `${door.origin}/archive?year=1952#top`;
  await page.goto(deepLink);
  await signIn(page, { username: "grace", password: added.temporary_password });
  await expect(heading(page, "Choose your own password")).toBeVisible();

  await page.goto(deepLink);
  await choosePassword(page, NEW_PASSWORD);
  await expect(page.getByText("Signed in as grace")).toBeVisible();
  await expect(page).toHaveURL(deepLink);
});

test("a `next` that leads off the site ends on Stagedoor's own home page", async ({ page, door }) => {
  await page.goto(`${door.base}/login?next=${encodeURIComponent(`http://stranger.test:${door.port}/`)}`);
  await signIn(page);
  await expect(heading(page, "Your apps")).toBeVisible();
  await expect(page).toHaveURL(`${door.base}/`);
});

test("--auth-enabled=false opens the app, and says so on Stagedoor's own pages", async ({ page, lab }) => {
  const door = await Stagedoor.withOwner(lab, {
    upstream: await startNotes(lab),
    flags: ["--auth-enabled=false"],
  });
  await page.goto(door.origin);
  await expect(page.getByText("Nobody is signed in.")).toBeVisible();
  await page.goto(`${door.base}/people`);
  await expect(loginScreen(page)).toBeVisible();
  await expect(page.getByText("The gate is open.")).toBeVisible();
  await checkScreen(page, "gate-open");
});

test("an app that is down gives a page that names the cause", async ({ page, lab }) => {
  const door = await Stagedoor.withOwner(lab, { upstream: `http://127.0.0.1:${await lab.freePort()}` });
  await door.visit(page, "/");
  expect((await page.goto(door.origin))?.status()).toBe(502);
  await expect(page.getByRole("main")).toContainText(/refused|listening/i);
  await checkScreen(page, "app-down");
});
