import { readFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "@playwright/test";
import type { Schemas } from "../web/src/api/types";
import { startNotes } from "./support/apps";
import { answerDevice, USER_CODE } from "./support/device";
import type { Lab } from "./support/lab";
import { repository } from "./support/programs";
import { button, field, fill } from "./support/screens";
import { Stagedoor } from "./support/stagedoor";
import { expect, test } from "./support/test";

const panel = (file: string) => path.join(repository, "examples/premiere-panel", file);
const permissions = JSON.parse(readFileSync(panel("manifest.json"), "utf8")).requiredPermissions;

/** Stands in for the one UXP module that the panel uses, and for the limits in Adobe's list of known issues. */
function provideUxp(schemes: string[]) {
  // On macOS a password field's value cannot be read.
  const value = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value");
  Object.defineProperty(HTMLInputElement.prototype, "value", {
    ...value,
    get() {
      return this.type === "password" ? "" : value?.get?.call(this);
    },
  });
  // A label names only the control that it wraps.
  document.addEventListener("DOMContentLoaded", () => {
    for (const label of document.querySelectorAll("label")) label.removeAttribute("for");
  });
  // What was stored comes back as bytes.
  const secureStorage = {
    setItem: async (name: string, value: string) => sessionStorage.setItem(name, value),
    getItem: async (name: string) => new TextEncoder().encode(sessionStorage.getItem(name) ?? ""),
    clear: async () => sessionStorage.clear(),
  };
  const shell = {
    async openExternal(link: string) {
      if (!schemes.some((scheme) => link.startsWith(`${scheme}:`))) throw new Error("Permission denied");
      sessionStorage.setItem("opened", link);
      return "";
    },
  };
  Object.assign(window, { require: () => ({ shell, storage: { secureStorage } }) });
}

async function openPanel(page: Page) {
  await page.addInitScript(provideUxp, permissions.launchProcess.schemes);
  await page.goto(pathToFileURL(panel("index.html")).href);
}

async function guardForPanel(lab: Lab) {
  return Stagedoor.withOwner(lab, { upstream: await startNotes(lab), flags: ["--allowed-origins", "null"] });
}

/** Presses Sign in, and returns the code that the panel shows and the link that it opens. */
async function askForCode(page: Page, door: Stagedoor) {
  await field(page, "App address").fill(door.origin);
  await button(page, "Sign in").click();
  await expect(page.getByText(USER_CODE)).toBeVisible();
  const link = await page.evaluate(() => sessionStorage.getItem("opened") ?? "");
  await expect(page.getByText(link, { exact: true })).toBeVisible();
  return { link, code: await page.getByText(USER_CODE).innerText() };
}

const keysOf = async (door: Stagedoor) => (await door.call<Schemas["KeyList"]>("GET", "/api/keys")).keys;

// The panel polls every five seconds.
const AFTER_A_POLL = { timeout: 20_000 };

async function loadNotes(page: Page, door: Stagedoor, key: string) {
  await openPanel(page);
  await fill(page, { "App address": door.origin, "API key": key });
  await button(page, "Load notes").click();
}

test("the panel signs in by code, goes back to that on a 401, and revokes a key that it forgets", async ({
  page,
  elsewhere,
  lab,
}) => {
  const door = await guardForPanel(lab);
  async function signInByCode() {
    const { link, code } = await askForCode(page, door);
    await elsewhere.context().clearCookies();
    await answerDevice(elsewhere, link, code, "Approve");
    await expect(page.getByRole("status")).toHaveText("Notes: 0", AFTER_A_POLL);
    await expect(page.getByText(code)).toBeHidden();
  }
  await openPanel(page);
  await signInByCode();
  await page.reload();
  await expect(page.getByRole("status")).toHaveText("Notes: 0");
  await expect(button(page, "Sign in")).toBeHidden();
  const keys = await keysOf(door);
  expect(keys).toMatchObject([{ name: "Premiere panel", read_only: true, device: true }]);

  await door.call("PUT", `/api/keys/${keys[0]?.id}`, { disabled: true });
  await button(page, "Load notes").click();
  await expect(page.getByRole("status")).toContainText("Sign in again");
  await signInByCode();
  expect(await keysOf(door)).toMatchObject([{ disabled: false }]);

  await button(page, "Forget key").click();
  await expect(page.getByRole("status")).toContainText("revoked");
  expect(await keysOf(door)).toEqual([]);
});

test("a sign-in that is cancelled or denied gives no key, and can be started again", async ({
  page,
  elsewhere,
  lab,
}) => {
  const door = await guardForPanel(lab);
  await openPanel(page);
  const cancelled = await askForCode(page, door);
  await button(page, "Cancel").click();
  await expect(page.getByText(cancelled.code)).toBeHidden();

  const { link, code } = await askForCode(page, door);
  await answerDevice(elsewhere, link, code, "Deny");
  await expect(page.getByRole("status")).toContainText("denied", AFTER_A_POLL);
  await expect(button(page, "Sign in")).toBeVisible();
  expect(await keysOf(door)).toEqual([]);
});

test("Sign in says what is wrong with an address", async ({ page, door, lab }) => {
  await openPanel(page);
  for (const [address, advice] of Object.entries({
    "notes.example.com": "starting with https://",
    [door.origin]: "an app that Stagedoor guards",
    [`http://127.0.0.1:${await lab.freePort()}`]: "No Stagedoor answered at http://127.0.0.1",
  })) {
    await field(page, "App address").fill(address);
    await button(page, "Sign in").click();
    await expect(page.getByRole("status")).toContainText(advice);
  }
});

test("from a file:// page the panel reads a guarded app, keeps its key, and shows a refusal", async ({
  page,
  lab,
}) => {
  const door = await guardForPanel(lab);
  const writer = await door.addKey();
  await page.request.post(`${door.origin}/notes`, {
    headers: { "X-Stagedoor-Key": writer.key },
    form: { text: "Trim scene four" },
  });
  const { id, key } = await door.addKey({ name: "Panel", read_only: true });

  await loadNotes(page, door, key);
  await expect(page.getByRole("listitem")).toHaveText("Ada Lovelace: Trim scene four");
  await expect(field(page, "API key")).toBeEmpty();
  await page.reload();
  await expect(page.getByRole("listitem")).toHaveText("Ada Lovelace: Trim scene four");

  await door.call("PUT", `/api/keys/${id}`, { disabled: true });
  await button(page, "Load notes").click();
  await expect(page.getByRole("status")).toContainText("401: ");

  await button(page, "Forget key").click();
  await expect(page.getByRole("status")).toContainText("forgotten");
  await page.reload();
  await expect(page.getByRole("status")).toContainText("Sign in, or paste a key");
  await expect(field(page, "API key")).toBeEmpty();
});

test("the panel offers https, as macOS restricts http, and says so when http fails", async ({
  page,
  lab,
}) => {
  await openPanel(page);
  const offered = await field(page, "App address").inputValue();
  expect(offered).toMatch(/^https:/);
  expect(permissions.network.domains).toContain(offered);

  await fill(page, { "App address": `http://localhost:${await lab.freePort()}`, "API key": "dbb_any" });
  await button(page, "Load notes").click();
  await expect(page.getByRole("status")).toContainText("On macOS, Premiere needs an https:// address.");
});

test("a kept key is not sent to another address", async ({ page, lab }) => {
  const door = await guardForPanel(lab);
  await loadNotes(page, door, (await door.addKey()).key);
  await expect(page.getByRole("status")).toContainText("Notes: 0");
  await fill(page, { "App address": `http://127.0.0.1:${door.port}` });
  await button(page, "Load notes").click();
  await expect(page.getByRole("status")).toContainText("Sign in, or paste a key");
});

test("without --allowed-origins the panel says what to check", async ({ page, lab }) => {
  const door = await Stagedoor.withOwner(lab, { upstream: await startNotes(lab) });
  await loadNotes(page, door, (await door.addKey()).key);
  await expect(page.getByRole("status")).toContainText("--allowed-origins");
});
