const ways = new Map([
  ["password", "with a password"],
  ["passkey", "with a passkey"],
  ["api_key", "with an API key"],
  ["code", "with a code"],
  ["totp", "with a code"],
  ["directory", "with the directory’s password"],
  ["dev", "as the dev user"],
  ["oauth_github", "through GitHub"],
  ["oauth_google", "through Google"],
  ["oauth_microsoft", "through Microsoft"],
  ["oauth_oidc", "through an OpenID Connect provider"],
]);

/** A way of signing in, in words that follow "signed in". Undefined for anything else. */
export function wayOf(stored: string): string | undefined {
  const [, provider] = /^oauth_([\w-]+)$/.exec(stored) ?? [];
  return ways.get(stored) ?? (provider && `through the provider ${provider}`);
}

const refusals = new Map([
  ["invalid_credentials", "the account cannot sign in this way"],
  ["invalid_passkey", "the passkey was not accepted"],
  ["invalid_challenge", "the attempt had expired"],
  ["method_disabled", "this way in is turned off"],
  ["not_linked", "no account here is linked to theirs"],
  ["account_exists", "an account here has that name, and has not linked theirs"],
  ["provider_cancelled", "they cancelled at the provider"],
  ["recheck_required", "they must sign in through their provider"],
  ["bad_gateway", "the provider did not answer properly"],
  ["forbidden", "they are not allowed in"],
  ["conflict", "that account is linked to someone else, or already"],
]);

/** Why a sign-in failed: `passkey: invalid_passkey; more`, or words that need no change. */
export function whyRefused(detail: string): string {
  const [, stored = "", purpose, code = "", more] =
    /^([\w-]+)(?: to (\w+))?: ([a-z_]+)(?:; (.*))?$/s.exec(detail) ?? [];
  const way = wayOf(stored);
  if (!way) return detail;
  const why = refusals.get(code) ?? code.replaceAll("_", " ");
  return `tried ${purpose ? `to ${purpose} ` : ""}${way}, but ${why}${more ? `: ${more}` : ""}`;
}
