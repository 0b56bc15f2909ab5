import { readFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "@playwright/test";
import { startNotes } from "./support/apps";
import { repository } from "./support/programs";
import { button, field, fill } from "./support/screens";
import { Stagedoor } from "./support/stagedoor";
import { expect, test } from "./support/test";

const panel = (file: string) => path.join(repository, "examples/premiere-panel", file);

/** Stands in for the one UXP module that the panel uses, and for the limits in Adobe's list of known issues. */
function provideUxp() {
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
  Object.assign(window, { require: () => ({ storage: { secureStorage } }) });
}

async function loadNotes(page: Page, door: Stagedoor, key: string) {
  await page.addInitScript(provideUxp);
  await page.goto(pathToFileURL(panel("index.html")).href);
  await fill(page, { "App address": door.origin, "API key": key });
  await button(page, "Load notes").click();
}

test("from a file:// page the panel reads a guarded app, keeps its key, and shows a refusal", async ({
  page,
  lab,
}) => {
  const door = await Stagedoor.withOwner(lab, {
    upstream: await startNotes(lab),
    flags: ["--allowed-origins", "null"],
  });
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
  await expect(page.getByRole("status")).toContainText("Paste a key");
  await expect(field(page, "API key")).toBeEmpty();
});

test("the panel offers https, as macOS restricts http, and says so when http fails", async ({
  page,
  lab,
}) => {
  await page.addInitScript(provideUxp);
  await page.goto(pathToFileURL(panel("index.html")).href);
  const offered = await field(page, "App address").inputValue();
  expect(offered).toMatch(/^https:/);
  expect(
    JSON.parse(readFileSync(panel("manifest.json"), "utf8")).requiredPermissions.network.domains,
  ).toContain(offered);

  await fill(page, { "App address": `http://localhost:${await lab.freePort()}`, "API key": "dbb_any" });
  await button(page, "Load notes").click();
  await expect(page.getByRole("status")).toContainText("On macOS, Premiere needs an https:// address.");
});

test("a kept key is not sent to another address", async ({ page, lab }) => {
  const door = await Stagedoor.withOwner(lab, {
    upstream: await startNotes(lab),
    flags: ["--allowed-origins", "null"],
  });
  await loadNotes(page, door, (await door.addKey()).key);
  await expect(page.getByRole("status")).toContainText("Notes: 0");
  await fill(page, { "App address": `http://127.0.0.1:${door.port}` });
  await button(page, "Load notes").click();
  await expect(page.getByRole("status")).toContainText("Paste a key");
});

test("without --allowed-origins the panel says what to check", async ({ page, lab }) => {
  const door = await Stagedoor.withOwner(lab, { upstream: await startNotes(lab) });
  await loadNotes(page, door, (await door.addKey()).key);
  await expect(page.getByRole("status")).toContainText("--allowed-origins");
});
