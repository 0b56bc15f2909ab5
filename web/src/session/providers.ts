import { base } from "@/api/base";
import { api } from "@/api/client";
import type { Schemas } from "@/api/types";
import { useOptions } from "./context";

type Purpose = "/api/auth/oauth/initiate" | "/api/auth/reauthenticate/oauth" | "/api/auth/identities";

/** Sends the browser to a provider: to sign in, to prove who it is again, or to link an account. */
export async function leaveForProvider(purpose: Purpose, body: Schemas["OAuthRequest"]) {
  const { data } = await api.POST(purpose, { body });
  if (data) location.assign(data.auth_url);
}

/** Whether this page is on the origin of --public-url, the only one where passkeys and providers work. */
export function useAtPublicUrl(): boolean {
  return new URL(useOptions().public_url).origin === base.origin;
}

/** The providers that can be used from this page. */
export function useProviders(): Schemas["ProviderLink"][] {
  const { providers } = useOptions();
  return useAtPublicUrl() ? providers : [];
}
