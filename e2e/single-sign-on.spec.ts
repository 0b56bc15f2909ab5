import { startNotes } from "./support/apps";
import { startEstate } from "./support/estate";
import { startFront } from "./support/front";
import { DEEP, expectInside } from "./support/guarded";
import { button, checkScreen, field, heading, link, loginScreen, signIn } from "./support/screens";
import { Stagedoor } from "./support/stagedoor";
import { expect, test } from "./support/test";

for (const scheme of ["http", "https"] as const) {
  test(`over ${scheme}, one sign-in opens three apps and one logout closes them`, async ({
    page,
    context,
    lab,
  }) => {
    const { portal, apps } = await startEstate(lab, scheme);
    const [first] = apps;
    await page.goto(first + DEEP);
    await expect(loginScreen(page)).toBeVisible();
    expect(new URL(page.url()).origin).toBe(portal);
    await signIn(page);
    await expectInside(page, first + DEEP);

    for (const app of apps) {
      await page.goto("about:blank");
      await page.goto(app + DEEP);
      await expectInside(page, app + DEEP);
      await field(page, "New note").fill(`Written at ${app}`);
      await button(page, "Add note").click();
      await expect(page.getByRole("listitem").first()).toContainText(`Written at ${app}`);
    }
    for (const { name, secure, domain } of await context.cookies()) {
      expect([name.startsWith("__Host-"), secure], name).toEqual([scheme === "https", scheme === "https"]);
      expect(domain, name).not.toMatch(/^\./);
    }

    await link(page, "Sign out").click();
    await expect(loginScreen(page)).toBeVisible();
    for (const address of [...apps, portal]) {
      await page.goto(address);
      await expect(loginScreen(page)).toBeVisible();
    }
  });

  test(`over ${scheme}, tabs that start signing in together each end on their own page`, async ({
    page,
    context,
    lab,
  }) => {
    const { apps } = await startEstate(lab, scheme);
    const [wiki, farm, cuts] = apps;
    const others = [`${farm}/second?tab=2#two`, `${wiki}/third#three`, `${cuts}/fourth?tab=4`];
    const tabs = [{ tab: page, url: farm + DEEP }];
    for (const url of others) tabs.push({ tab: await context.newPage(), url });

    await Promise.all(tabs.map(({ tab, url }) => tab.goto(url)));
    for (const { tab } of tabs) await expect(loginScreen(tab)).toBeVisible();
    await signIn(page);
    for (const { tab, url } of tabs) await expectInside(tab, url);
  });
}

test("two apps on one address are told apart by port", async ({ page, lab }) => {
  const upstream = await startNotes(lab);
  const [port, openPort, closedPort] = [await lab.freePort(), await lab.freePort(), await lab.freePort()];
  const at = (port: number) => `http://127.0.0.1:${port}`;
  const flags = [
    "--public-url",
    at(port),
    "--listen",
    `127.0.0.1:${openPort}`,
    "--listen",
    `127.0.0.1:${closedPort}`,
  ];
  const door = await Stagedoor.withOwner(lab, { port, flags });
  await door.addApp({ name: "Wiki", url: at(openPort), upstream });
  const payroll = await door.addApp({ name: "Payroll", url: at(closedPort), upstream });

  await page.goto(at(openPort) + DEEP);
  await signIn(page);
  await expectInside(page, at(openPort) + DEEP);
  await page.goto(at(closedPort) + DEEP);
  await expectInside(page, at(closedPort) + DEEP);
  await page.goto(at(port));
  await expect(page.getByRole("link", { name: /^Payroll/ })).toBeVisible();
  await checkScreen(page, "home");

  await door.addPerson("grace", { groups: ["finance"] });
  await door.call("PUT", `/api/apps/${payroll.id}`, { groups: ["finance"] });
  await page.reload();
  await expect(page.getByRole("link", { name: /^Payroll/ })).toBeHidden();
  await page.getByRole("link", { name: /^Wiki/ }).click();
  await expectInside(page, `${at(openPort)}/`);
  expect((await page.goto(at(closedPort)))?.status()).toBe(403);
  await checkScreen(page, "not-admitted");

  await page.goto(at(openPort));
  await link(page, "Sign out").click();
  await expect(loginScreen(page)).toBeVisible();
  await page.goto(at(closedPort));
  await expect(loginScreen(page)).toBeVisible();
});

test("an app's host that cannot keep its cookie gets an explanation after one round", async ({
  page,
  lab,
}) => {
  const door = await Stagedoor.withOwner(lab);
  const port = await lab.freePort();
  await startFront(lab, { port, target: door.port, dropCookies: true });
  const app = await door.addApp({
    name: "Wiki",
    url: `http://wiki.alpha.test:${port}`,
    upstream: await startNotes(lab),
  });
  await door.visit(page, "/");
  await expect(heading(page, "Your apps")).toBeVisible();
  const rounds: string[] = [];
  page.on("request", (request) => request.url().includes("/api/auth/handoff") && rounds.push(request.url()));

  await page.goto(app.url);
  await expect(page.getByRole("main")).toContainText(/cookie/i);
  expect(rounds).toHaveLength(1);
  await checkScreen(page, "app-cookie-refused");
});
