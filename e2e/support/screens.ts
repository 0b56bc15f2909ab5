import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, type Locator, type Page } from "@playwright/test";
import { axeFindings } from "./axe";
import { layoutFaults } from "./layout";
import { OWNER, type Person } from "./stagedoor";

type Scope = Page | Locator;

export const button = (scope: Scope, name: string) => scope.getByRole("button", { name, exact: true });
export const field = (scope: Scope, label: string) => scope.getByLabel(label, { exact: true });
export const heading = (scope: Scope, name: string) => scope.getByRole("heading", { name, exact: true });
export const link = (scope: Scope, name: string) => scope.getByRole("link", { name, exact: true });
export const row = (scope: Scope, text: string) => scope.getByRole("row").filter({ hasText: text });
export const section = (page: Page, name: string) => page.getByRole("region", { name, exact: true });
export const dialog = (page: Page) => page.getByRole("dialog");
export const loginScreen = (page: Page) => page.getByRole("heading", { name: /^Sign in to/ });

/** The text of something that has a Copy button. */
export const copyable = (scope: Scope, label: string) =>
  scope.getByRole("figure", { name: label }).getByRole("code");

export async function fill(scope: Scope, fields: Record<string, string>) {
  for (const [label, value] of Object.entries(fields)) await field(scope, label).fill(value);
}

export async function signIn(page: Page, { username, password }: Person = OWNER) {
  await fill(page, { "Username or email": username, Password: password });
  await button(page, "Sign in").click();
}

export async function signOut(page: Page) {
  await page.getByRole("button", { name: /^User menu/ }).click();
  await page.getByRole("menuitem", { name: "Sign out" }).click();
}

export async function createFirstAccount(page: Page) {
  await fill(page, { Username: OWNER.username, Password: OWNER.password, "Repeat password": OWNER.password });
  await button(page, "Create account").click();
}

export async function choosePassword(page: Page, password: string) {
  await fill(page, { "New password": password, "Repeat new password": password });
  await button(page, "Save and continue").click();
}

export async function rowAction(page: Page, name: string, action: string) {
  await button(page, `Actions for ${name}`).click();
  await page.getByRole("menuitem", { name: action, exact: true }).click();
}

export async function pickFile(page: Page, buttonName: string, name: string, buffer: Buffer) {
  const chooser = page.waitForEvent("filechooser");
  await button(page, buttonName).click();
  await (await chooser).setFiles({ name, mimeType: "application/octet-stream", buffer });
}

const looks = [
  { look: "dark-360", colorScheme: "dark", viewport: { width: 360, height: 740 } },
  { look: "light", colorScheme: "light", viewport: { width: 1280, height: 720 } },
] as const;

/** Only for looking at: the theme changes no layout, and the width no colour. */
const otherLooks = [
  { look: "light-360", colorScheme: "light", viewport: { width: 360, height: 740 } },
  { look: "dark", colorScheme: "dark", viewport: { width: 1280, height: 720 } },
] as const;

/**
 * Runs axe on what is showing, in both themes, and checks at 360 and 1280 px that no text is clipped or
 * needlessly broken, and that nothing scrolls sideways.
 * With SCREENSHOTS set to a folder, it also saves a picture of each there.
 */
export const checkScreen = (page: Page, name: string) => check(page, name, true);

/** The same without axe, which is slow, for a screen that it has seen with other data. */
export const checkLayout = (page: Page, name: string) => check(page, name, false);

async function check(page: Page, name: string, withAxe: boolean) {
  await expect(page.getByText("Loading", { exact: true })).toHaveCount(0);
  for (const { look, colorScheme, viewport } of process.env.SCREENSHOTS ? [...otherLooks, ...looks] : looks) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize(viewport);
    await page.evaluate(settle);
    if (process.env.SCREENSHOTS) {
      // Otherwise the header would be drawn wherever the page was scrolled to.
      await page.evaluate(() => scrollTo(0, 0));
      await page.screenshot({
        path: path.join(process.env.SCREENSHOTS, `${name}-${look}.png`),
        fullPage: true,
      });
    }
    expect.soft(await page.evaluate(layoutFaults), `layout of ${name}, ${look}`).toEqual([]);
    if (withAxe) expect.soft(await axeFindings(page), `axe on ${name}, ${look}`).toEqual([]);
  }
}

async function settle() {
  // A table is fitted in the frame after the one that resized it.
  for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
  const transitions = document.getAnimations().filter((animation) => animation instanceof CSSTransition);
  await Promise.allSettled(transitions.map((transition) => transition.finished));
}

/** Has the next changes to an API route refused for want of fresh proof, which really takes ten minutes. */
export async function demandProof(page: Page, route: string, times = 1) {
  const json = { error: "reauthentication_required", message: "Confirm that it is you." };
  await page.route(`**${route}`, (call) => call.fulfill({ status: 403, json }), { times });
}

export async function downloadedText(page: Page, trigger: Locator): Promise<string> {
  const download = page.waitForEvent("download");
  await trigger.click();
  return readFileSync(await (await download).path(), "utf8");
}

/** Fills in and submits the dialog that creates an API key. */
export async function createKey(page: Page, name: string) {
  await button(page, "Create key").click();
  await field(page, "Name").fill(name);
  await button(page, "Create").click();
}
