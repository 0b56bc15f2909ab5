import type { Operation } from "./contract";

export const isPublic = (operation: Operation) => operation.security?.length === 0;
export const isOAuth = (operation: Operation) => operation.tags?.includes("oauth") ?? false;

/** Who may call an operation, from the `x-` fields that the server enforces. */
export function whoMayCall(operation: Operation): string {
  if (isOAuth(operation))
    return "OAuth clients. It checks any credentials itself, and answers with OAuth’s errors.";
  if (isPublic(operation)) return "Anyone, with no sign-in.";
  const { "x-role": role, "x-keys": keys } = operation;
  const who = !role
    ? "Anyone who is signed in"
    : role === "superadmin"
      ? "A superadmin"
      : `The role \`${role}\` or above`;
  const how = !keys
    ? "a session. An API key is refused"
    : `a session or ${keys === "manage" ? "an API key that has `manage`" : "any API key"}`;
  return [
    `${who}, with ${how}.`,
    operation["x-fresh"] && "A session must have proved who it is in the last 10 minutes.",
    operation["x-unfinished"] && "It is open to a session that still owes a new password or a second factor.",
    operation["x-enrolling"] && "It is open to a session that has only a second factor left to enrol.",
  ]
    .filter(Boolean)
    .join(" ");
}
