import type { SecondFactor } from "@/api/errors";

/** The unfinished sign-in that a provider's callback, or a reset link, passed on in Login's address. */
export function secondFactorIn(params: URLSearchParams): SecondFactor | undefined {
  const challenge = params.get("challenge") || undefined;
  const methods = params.get("methods")?.split(",") ?? [];
  return challenge || methods.includes("passkey") ? { challenge, methods } : undefined;
}

/** Login's route, keeping the page that was asked for and any unfinished sign-in. */
export function loginRoute(next: string | null, needed?: SecondFactor): string {
  const params = Object.entries({ next, challenge: needed?.challenge, methods: needed?.methods.join(",") });
  return `/login?${new URLSearchParams(params.flatMap(([name, value]) => (value ? [[name, value]] : [])))}`;
}
