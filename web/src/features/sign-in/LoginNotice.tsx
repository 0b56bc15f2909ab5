import { Alert } from "@mantine/core";
import type { Notice } from "@/session/access";

export function LoginNotice({ notice }: { notice: Notice }) {
  if (notice === "session-ended") return <Alert role="status">Your session has ended.</Alert>;
  return (
    <Alert color="yellow" title="Your browser did not keep the cookie">
      Stagedoor accepted you, but the cookie that proves it never came back. Allow cookies for {location.host}
      , and open this page in a tab of its own if it is inside another.{" "}
      {location.protocol === "http:"
        ? "If this site has an https address, use that: a secure cookie is dropped over plain http."
        : "If that does not help, a proxy on the way may be removing cookies: tell your administrator."}
    </Alert>
  );
}
