import { execFileSync } from "node:child_process";
import type { Page } from "@playwright/test";
import { installed } from "./programs";
import { button, copyable, dialog, field } from "./screens";
import type { Person, Stagedoor } from "./stagedoor";

/** A code from oathtool. A step works once, so the sign-in after an enrolment takes the next step's. */
export function totp(secret: string, step: "current" | "next"): string {
  const seconds = Math.floor(Date.now() / 1000) + (step === "next" ? 30 : 0);
  const args = ["--totp", "--base32", `--now=@${seconds}`, secret];
  return execFileSync(installed("oathtool"), args, { encoding: "utf8" }).trim();
}

/** Gives someone an authenticator app through the API, and returns its secret. */
export async function giveAuthenticator(door: Stagedoor, person: Person): Promise<string> {
  const key = await door.bearer(person);
  const { secret } = await door.call<{ secret: string }>("POST", "/api/auth/totp", undefined, key);
  await door.call("POST", "/api/auth/totp/confirm", { code: totp(secret, "current") }, key);
  return secret;
}

/** Completes the open enrolment dialog, and returns the secret and the recovery codes that it showed. */
export async function confirmAuthenticator(page: Page) {
  const secret = await copyable(page, "Secret").innerText();
  await field(page, "Code").fill(totp(secret, "current"));
  await button(dialog(page), "Confirm").click();
  return { secret, recoveryCodes: (await copyable(page, "Recovery codes").innerText()).split("\n") };
}

export async function enterCode(page: Page, code: string) {
  await field(page, "Code").fill(code);
  await button(page, "Continue").click();
}

/** Gives the page Chromium's virtual authenticator, which consents to everything at once. */
export async function plugInAuthenticator(page: Page) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("WebAuthn.enable");
  await devtools.send("WebAuthn.addVirtualAuthenticator", {
    options: {
      protocol: "ctap2",
      transport: "internal",
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  });
}

/** Makes this a browser with no passkey autofill, or the authenticator would sign in whenever Login shows. */
export async function withoutAutofill(page: Page) {
  await page.addInitScript(() => {
    if (window.PublicKeyCredential) PublicKeyCredential.isConditionalMediationAvailable = async () => false;
  });
}

export async function addPasskey(page: Page, name: string) {
  await button(page, "Add a passkey").click();
  await field(dialog(page), "Name").fill(name);
  await button(dialog(page), "Continue").click();
}
