import { startNotes } from "./support/apps";
import { startCluster } from "./support/cluster";
import { addPasskey, plugInAuthenticator, withoutAutofill } from "./support/factors";
import { arriveSignedOut, DEEP, expectInside } from "./support/guarded";
import {
  button,
  choosePassword,
  copyable,
  createFirstAccount,
  createKey,
  field,
  heading,
  link,
  loginScreen,
  row,
  rowAction,
  signIn,
  signOut,
} from "./support/screens";
import { NEW_PASSWORD, OWNER } from "./support/stagedoor";
import { startStandins } from "./support/standins";
import { expect, test } from "./support/test";

test("the main journeys hold on two instances behind round-robin nginx, while each is killed in turn", async ({
  page,
  elsewhere,
  lab,
}) => {
  test.slow();
  const { portal, port, instances } = await startCluster(lab);
  const [first, second] = instances;
  const deepLink = `http://wiki.alpha.test:${port}${DEEP}`;
  const answeredBy = new Set<string | undefined>();
  page.on("response", (response) => answeredBy.add(response.headers()["x-instance"]));
  await withoutAutofill(page);
  await plugInAuthenticator(page);

  await test.step("setup, by the link that both print, then login", async () => {
    expect(await first.setupLink()).toBe(await second.setupLink());
    await page.goto(await first.setupLink());
    await createFirstAccount(page);
    await signOut(page);
    await signIn(page);
    await expect(heading(page, "Your apps")).toBeVisible();
    expect(answeredBy).toEqual(new Set(instances.map((instance) => `127.0.0.1:${instance.port}`)));
    await first.signInAsOwner();
  });

  await test.step("a key works on both, and is dead on both once disabled", async () => {
    await link(page, "API keys").click();
    await createKey(page, "Deploy");
    const key = await copyable(page, "API key").innerText();
    const statuses = () => Promise.all(instances.map((instance) => instance.statusOf(key)));
    await button(page, "Done").click();
    expect(await statuses()).toEqual([200, 200]);
    await rowAction(page, "Deploy", "Disable");
    await expect(row(page, "Deploy")).toContainText("Disabled");
    expect(await statuses()).toEqual([401, 401]);
  });

  await test.step("a provider signs in a newcomer, who is handed off to an app", async () => {
    await first.addApp({ name: "Wiki", url: new URL(deepLink).origin, upstream: await startNotes(lab) });
    await (await startStandins(lab)).addProvider(first, "oidc", { allowed_domains: ["example.com"] });
    await elsewhere.goto(deepLink);
    await button(elsewhere, "Continue with Studio ID").click();
    await expectInside(elsewhere, deepLink, "Robin Okafor");
  });

  await test.step("a passkey is added, and signs in", async () => {
    await link(page, "Account").click();
    await addPasskey(page, "Laptop");
    await expect(row(page, "Laptop")).toBeVisible();
    await arriveSignedOut(page, deepLink);
    await button(page, "Use a passkey").click();
    await expectInside(page, deepLink, OWNER.username);
  });

  await test.step("a person is added, and changes the temporary password", async () => {
    await page.goto(`${portal}/people`);
    await button(page, "Add person").click();
    await field(page, "Username").fill("grace");
    await button(page, "Add").click();
    const password = await copyable(page, "Temporary password").innerText();
    await arriveSignedOut(elsewhere, `${portal}/keys`);
    await signIn(elsewhere, { username: "grace", password });
    await choosePassword(elsewhere, NEW_PASSWORD);
    await expect(elsewhere.getByText("No keys yet")).toBeVisible();
  });

  // In turn, so that Grace's untouched tab loses its socket whichever instance held it.
  for (const instance of instances) {
    await test.step(`kill -9 of the instance on port ${instance.port} signs nobody out`, async () => {
      await instance.stop("SIGKILL");
      await page.goto(deepLink);
      await expectInside(page, deepLink, OWNER.username);
      await page.goto(`${portal}/people`);
      await expect(row(page, "grace")).toContainText("Active");
      await expect(heading(elsewhere, "API keys")).toBeVisible();
      await instance.start();
    });
  }

  await test.step("a disable still reaches that tab", async () => {
    await rowAction(page, "grace", "Disable");
    await expect(loginScreen(elsewhere)).toBeVisible();
  });
});
