import type {
  PublicKeyCredentialCreationOptionsJSON,
  PublicKeyCredentialRequestOptionsJSON,
} from "@simplewebauthn/browser";
import { api } from "@/api/client";
import type { Schemas } from "@/api/types";
import { useOptions } from "./context";
import { useAtPublicUrl } from "./providers";

type Library = typeof import("@simplewebauthn/browser");

/** Why passkeys cannot be used on this page, or undefined if they can. */
export function usePasskeyObstacle(): string | undefined {
  const { passkeys, passkeys_unavailable, public_url } = useOptions();
  const atPublicUrl = useAtPublicUrl();
  if (!passkeys) return passkeys_unavailable;
  if (!atPublicUrl) return `Passkeys belong to one address, and work only at ${public_url}.`;
  return window.PublicKeyCredential ? undefined : "This browser does not support passkeys.";
}

export function createPasskey() {
  return ceremony("/api/auth/passkeys/register", (library, options) =>
    library.startRegistration({ optionsJSON: options as PublicKeyCredentialCreationOptionsJSON }),
  );
}

/** Asks for a passkey in the browser's own dialog or, given a signal, among its autofill until that aborts. */
export function askForPasskey(autofill?: AbortSignal) {
  return ceremony("/api/auth/passkeys/challenge", (library, options) => {
    autofill?.throwIfAborted();
    autofill?.addEventListener("abort", () => library.WebAuthnAbortService.cancelCeremony());
    const optionsJSON = options as PublicKeyCredentialRequestOptionsJSON;
    return library.startAuthentication({ optionsJSON, useBrowserAutofill: Boolean(autofill) });
  });
}

async function ceremony(
  route: "/api/auth/passkeys/register" | "/api/auth/passkeys/challenge",
  run: (library: Library, options: unknown) => Promise<object>,
): Promise<Schemas["PasskeyAnswer"]> {
  const [library, { data }] = await Promise.all([import("@simplewebauthn/browser"), api.POST(route)]);
  try {
    return { challenge: data?.challenge ?? "", response: { ...(await run(library, data?.options)) } };
  } catch (cause) {
    const known = cause instanceof Error && explanations[cause.name];
    throw known ? new Error(known, { cause }) : cause;
  }
}

const explanations: Record<string, string> = {
  // For privacy, browsers do not say whether the person cancelled or had no passkey.
  NotAllowedError:
    "No passkey was used. It was cancelled, it took too long, or this device has none for this site.",
  InvalidStateError: "This device already holds a passkey for your account.",
};
