import { Alert } from "@mantine/core";
import { useOptions } from "@/session/context";

function explain(code: string, provider: string): string {
  switch (code) {
    case "provider_cancelled":
      return `That was cancelled at ${provider}. Try again, or use another way.`;
    case "bad_gateway":
      return `No good answer came from ${provider}. Try again later, or use another way.`;
    case "invalid_challenge":
      return "That attempt took too long, or began in another browser. Start again here.";
    case "method_disabled":
      return `Signing in with ${provider} is turned off. Use another way.`;
    case "not_linked":
      return `Your account at ${provider} is not linked to yours here. Sign in another way and link it under Account, or ask your administrator.`;
    case "account_exists":
      return `You already have an account here. Sign in to it another way, then link ${provider} under Account.`;
    case "invalid_credentials":
      return "This account cannot sign in. Ask your administrator.";
    case "forbidden":
      return `Your account at ${provider} is no longer among those that may sign in here. Ask your administrator.`;
    case "recheck_required":
      return `Your account is paused until you sign in with the provider that it came from, which is not ${provider}. Use that one this time, or ask your administrator.`;
    case "second_factor_required":
      return `Your role needs a second factor as well as ${provider}. Try again, with your code or a passkey.`;
    case "conflict":
      return `That account at ${provider} is already linked to someone else, or you have linked as many accounts as one person can.`;
    default:
      return `Something went wrong on the way back from ${provider}. Try again.`;
  }
}

/** Says why a sign-in at a provider failed. Anyone can write the address, so none of its text is shown. */
export function ProviderFailure({ arrival }: { arrival: URLSearchParams }) {
  const provider = useOptions().providers.find(({ name }) => name === arrival.get("provider"));
  const code = arrival.get("error");
  return code && <Alert color="red">{explain(code, provider?.label ?? "the provider")}</Alert>;
}
