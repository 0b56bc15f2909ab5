import type { Schemas } from "../web/src/api/types";
import { addTools, postForm, postTo } from "./support/consent";
import { confirmAuthenticator, enterCode, giveAuthenticator, totp } from "./support/factors";
import {
  button,
  checkScreen,
  copyable,
  demandProof,
  dialog,
  field,
  heading,
  link,
  row,
  signIn,
} from "./support/screens";
import { OWNER, type Stagedoor } from "./support/stagedoor";
import { expect, test } from "./support/test";

/** Asks for a code as a terminal does. */
async function startDevice(door: Stagedoor, fields: Record<string, string>) {
  const request = { client_id: "stagedoor", device_name: "edit-bay-3", ...fields };
  const started = await postForm<Schemas["DeviceAuthorization"]>(door, "/oauth/device", request);
  expect(started.error).toBeUndefined();
  const poll = () =>
    postForm<Schemas["OAuthTokens"]>(door, "/oauth/token", {
      grant_type: "urn:ietf:params:oauth:grant-type:device_code",
      client_id: request.client_id,
      device_code: started.device_code,
    });
  return { ...started, poll };
}

test("a signed-out person types the code, proves who they are, and the device gets a key", async ({
  lab,
  door,
  page,
}) => {
  const app = await addTools(lab, door);
  const device = await startDevice(door, { resource: app.url });
  await page.goto(`${device.verification_uri}?user_code=${device.user_code}&code=${device.user_code}`);
  await signIn(page);
  await expect(field(page, "Code")).toHaveValue("");
  await enterCode(page, "BBBB-BBBB");
  await expect(page.getByRole("main")).toContainText("No device is waiting with that code.");
  await checkScreen(page, "device-code");

  await enterCode(page, device.user_code.toLowerCase());
  await expect(heading(page, "Sign a device in to Edit tools?")).toBeVisible();
  await expect(page.getByRole("main")).toContainText(
    /edit-bay-3.*127\.0\.0\.1.*A key for Edit tools, for 90 days/,
  );
  await expect(button(page, "Approve")).toBeEnabled();
  await checkScreen(page, "device");
  await demandProof(page, "/api/auth/device/approve");
  await button(page, "Approve").click();
  await field(page, "Your password").fill(OWNER.password);
  await button(page, "Confirm").click();
  await expect(heading(page, "Device signed in")).toBeVisible();
  await checkScreen(page, "device-approved");
  expect(await postTo(app, (await device.poll()).access_token)).toBe(200);

  await link(page, "API keys").click();
  await expect(row(page, "edit-bay-3")).toContainText(/Device.*Edit tools.*in 90 days/);
  await checkScreen(page, "keys-device");
});

test("a device at another address stands out, and is refused", async ({ lab, door, page }) => {
  const app = await addTools(lab, door, { oauth_access: true });
  const device = await startDevice(door, { resource: app.url, scope: "read_only" });
  // Here the device and the browser share loopback.
  await page.route("**/api/auth/device", async (call) => {
    const found = await (await call.fetch()).json();
    await call.fulfill({
      json: { ...found, ip_address: "203.0.113.24", address_known: true, same_address: false },
    });
  });
  await door.visit(page, "/device");
  await enterCode(page, device.user_code);
  await expect(page.getByText("That is not this browser’s address.")).toBeVisible();
  await expect(page.getByText("A read-only key for Edit tools")).toBeVisible();
  await expect(page.getByText("This access is read-only, so an MCP server")).toBeVisible();
  await expect(button(page, "Approve")).toBeEnabled();
  await checkScreen(page, "device-elsewhere");
  await button(page, "Deny").click();
  await expect(heading(page, "Device refused")).toBeVisible();
  expect((await device.poll()).error).toBe("access_denied");
});

test("an address that may be a proxy’s reassures nobody", async ({ lab, door, page }) => {
  const device = await startDevice(door, { resource: (await addTools(lab, door)).url });
  await page.route("**/api/auth/device", async (call) => {
    const found = await (await call.fetch()).json();
    await call.fulfill({ json: { ...found, address_known: false, same_address: false } });
  });
  await door.visit(page, "/device");
  await enterCode(page, device.user_code);
  await expect(page.getByRole("main")).toContainText(/cannot tell whether.*--trusted-proxies/);
  await expect(page.getByRole("note")).toContainText("they would get in as you");
  await checkScreen(page, "device-unknown-address");
});

test("changing account comes back to the code", async ({ door, page }) => {
  await door.visit(page, "/device");
  await button(page, "Use another account").click();
  await signIn(page, await door.addPerson("editor"));
  await expect(page.getByText("You are signed in as editor.")).toBeVisible();
  await expect(field(page, "Code")).toBeVisible();
});

test("a code that was answered meanwhile leads back to the field", async ({ lab, door, page }) => {
  const { user_code } = await startDevice(door, { resource: (await addTools(lab, door)).url });
  await door.visit(page, "/device");
  await enterCode(page, user_code);
  await expect(button(page, "Approve")).toBeVisible();
  await door.call("POST", "/api/auth/device/deny", { user_code });
  await button(page, "Approve").click();
  await expect(page.getByRole("alert")).toContainText("expired or been used");
  await expect(field(page, "Code")).toHaveValue("");
});

test("an app that needs a second factor has it shown before the device is approved", async ({
  lab,
  door,
  page,
}) => {
  await door.visit(page, "/device");
  const secret = await giveAuthenticator(door, OWNER);
  const app = await addTools(lab, door, { second_factor: true });
  const device = await startDevice(door, { resource: app.url });
  await enterCode(page, device.user_code);
  await button(page, "Approve").click();
  await expect(heading(page, "Show your second factor")).toBeVisible();
  await enterCode(page, totp(secret, "next"));
  await expect(heading(page, "Device signed in")).toBeVisible();
  expect(await postTo(app, (await device.poll()).access_token)).toBe(200);
});

test("someone with no second factor adds one, and comes back to approve", async ({ lab, door, page }) => {
  const app = await addTools(lab, door, { second_factor: true });
  const device = await startDevice(door, { resource: app.url });
  await door.visit(page, "/device");
  await enterCode(page, device.user_code);
  await button(page, "Approve").click();
  await link(page, "Add a second factor").click();
  await button(page, "Set up an authenticator app").click();
  await confirmAuthenticator(page);
  await dialog(page).getByRole("button").last().click();
  await expect(heading(page, "Sign in a device")).toBeVisible();
  await enterCode(page, device.user_code);
  await button(page, "Approve").click();
  await expect(heading(page, "Device signed in")).toBeVisible();
});

test("an OpenID client with no redirect URI signs in by code", async ({ door, page }) => {
  await door.visit(page, "/apps");
  await button(page, "Add app").click();
  await field(page, "It has its own login (OpenID Connect)").check();
  await field(page, "Name").fill("Render queue");
  await field(page, "Devices may sign in by code").check();
  await field(page, "Public client").check();
  await button(page, "Add").click();
  await expect(copyable(page, "Device authorization endpoint")).toHaveText(`${door.base}/oauth/device`);
  await expect(field(page, "Devices may sign in by code")).toBeChecked();

  const client_id = await copyable(page, "Client ID").innerText();
  const device = await startDevice(door, { client_id, scope: "openid" });
  await page.goto(device.verification_uri);
  await enterCode(page, device.user_code);
  await expect(page.getByText("A sign-in to Render queue, as you.")).toBeVisible();
  await button(page, "Approve").click();
  await expect(heading(page, "Device signed in")).toBeVisible();
  expect((await device.poll()).id_token).toBeTruthy();
});
