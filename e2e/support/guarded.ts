import { expect, type Page } from "@playwright/test";
import { startNotes } from "./apps";
import type { Lab } from "./lab";
import { Stagedoor } from "./stagedoor";

/** A path with everything that a redirect can lose or mangle. */
export const DEEP = "/reels/one%20two?take=3&q=a%2Bb%26c#frame-24";

/** The example app behind --upstream, and a deep link into it. */
export async function guardNotes(lab: Lab) {
  const door = await Stagedoor.withOwner(lab, { upstream: await startNotes(lab) });
  return { door, deepLink: door.origin + DEEP };
}

/** Expects the example app, at exactly this address, to know who is there. */
export async function expectInside(page: Page, url: string, name = "Ada Lovelace") {
  await expect(page.getByText(`Signed in as ${name}`)).toBeVisible();
  await expect(page).toHaveURL(url);
}

/** Comes to a link as a browser that nobody has signed in to. */
export async function arriveSignedOut(page: Page, url: string) {
  await page.goto("about:blank");
  await page.context().clearCookies();
  await page.goto(url);
}
