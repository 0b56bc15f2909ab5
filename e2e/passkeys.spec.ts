import { addPasskey, plugInAuthenticator, withoutAutofill } from "./support/factors";
import { arriveSignedOut, expectInside, guardNotes } from "./support/guarded";
import {
  button,
  checkScreen,
  copyable,
  createKey,
  demandProof,
  dialog,
  field,
  heading,
  loginScreen,
  row,
  rowAction,
  section,
  signIn,
} from "./support/screens";
import { Stagedoor } from "./support/stagedoor";
import { expect, test } from "./support/test";

test("a passkey is added, signs in with no username, gives fresh proof, and is removed", async ({
  page,
  lab,
}) => {
  const { door, deepLink } = await guardNotes(lab);
  await withoutAutofill(page);
  await plugInAuthenticator(page);
  await door.visit(page, "/account");
  await addPasskey(page, "Laptop");
  await rowAction(page, "Laptop", "Rename");
  await field(dialog(page), "Name").fill("Work laptop");
  await button(dialog(page), "Rename").click();
  await expect(row(page, "Work laptop")).toBeVisible();
  await addPasskey(page, "The same again");
  await expect(page.getByRole("alert")).toContainText("already holds a passkey");
  await checkScreen(page, "passkey-add");

  await arriveSignedOut(page, deepLink);
  await button(page, "Use a passkey").click();
  await expectInside(page, deepLink);

  await page.goto(`${door.base}/keys`);
  await expect(page.getByText("No keys yet")).toBeVisible();
  await demandProof(page, "/api/keys");
  await createKey(page, "Deploy");
  await button(page, "Use a passkey").click();
  await expect(copyable(page, "API key")).toBeVisible();

  await page.goto(`${door.base}/account`);
  await expect(row(page, "This session")).toContainText("Passkey");
  await expect(field(page, "Current password")).toBeHidden();
  await rowAction(page, "Work laptop", "Remove");
  await button(page, "Remove passkey").click();
  await expect(dialog(page)).toBeHidden();
  await arriveSignedOut(page, deepLink);
  await button(page, "Use a passkey").click();
  await expect(page.getByRole("alert")).toContainText(/passkey/i);
});

test("a passkey meets the requirement of a second factor, and signs in through autofill", async ({
  page,
  lab,
}) => {
  const { door, deepLink } = await guardNotes(lab);
  await door.call("PUT", "/api/settings", { second_factor_from: "admin" });
  await page.goto(deepLink);
  await signIn(page);
  await expect(heading(page, "Add a second factor")).toBeVisible();
  await plugInAuthenticator(page);
  await addPasskey(page, "Laptop");
  await expectInside(page, deepLink);

  await arriveSignedOut(page, deepLink);
  await expectInside(page, deepLink);

  await withoutAutofill(page);
  await arriveSignedOut(page, deepLink);
  await signIn(page);
  await expect(heading(page, "One more step")).toBeVisible();
  await button(page, "Use a passkey").click();
  await expectInside(page, deepLink);
});

test("a removed passkey is refused once, by the button and by autofill alike", async ({ page, lab }) => {
  const { door, deepLink } = await guardNotes(lab);
  await plugInAuthenticator(page);
  await door.visit(page, "/account");
  await addPasskey(page, "Laptop");
  await rowAction(page, "Laptop", "Remove");
  await button(page, "Remove passkey").click();
  await expect(dialog(page)).toBeHidden();

  // The stand-in authenticator answers autofill at once: on arrival, and again after the button.
  let refusals = 0;
  page.on("response", (response) => {
    if (response.url().endsWith("/api/auth/login/passkey")) refusals++;
  });
  await arriveSignedOut(page, deepLink);
  await expect(page.getByRole("alert")).toContainText(/passkey/i);
  await button(page, "Use a passkey").click();
  await expect.poll(() => refusals).toBe(3);
  await checkScreen(page, "passkey-removed");
  await expect(page.getByRole("alert")).toHaveCount(1);
});

test("at a bare IP address no passkey is offered, and Account says why", async ({ page, lab }) => {
  const port = await lab.freePort();
  const address = `http://127.0.0.1:${port}`;
  await Stagedoor.withOwner(lab, { port, flags: ["--public-url", address] });
  await page.goto(`${address}/account`);
  await expect(loginScreen(page)).toBeVisible();
  await expect(button(page, "Use a passkey")).toBeHidden();
  await signIn(page);
  await expect(section(page, "Passkeys").getByRole("note")).toContainText(/IP|host name/);
  await expect(button(page, "Add a passkey")).toBeHidden();
});
