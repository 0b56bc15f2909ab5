import { expect, type Page } from "@playwright/test";
import { button, field, heading, signIn } from "./screens";

export const USER_CODE = /\b[A-Z0-9]{4}-[A-Z0-9]{4}\b/;

/** Follows a device's link in a browser that is signed out, and answers as the owner. */
export async function answerDevice(page: Page, link: string, code: string, answer: "Approve" | "Deny") {
  await page.goto(link);
  await signIn(page);
  await field(page, "Code").fill(code);
  await button(page, "Continue").click();
  await button(page, answer).click();
  if (answer === "Approve") await expect(heading(page, "Device signed in")).toBeVisible();
}
