import { useMe } from "@/session/context";

/** Tells a password manager which of its entries a password form is about. */
export function UsernameHint() {
  return <input hidden readOnly name="username" autoComplete="username" value={useMe().username} />;
}
