import { Alert } from "@mantine/core";
import { useMe } from "@/session/context";

/** Every MCP call is a POST, which counts as a write. Either the role or what was asked for can be the limit. */
export function ReadOnlyNotice() {
  return (
    <Alert color="yellow" role="note">
      {useMe().role === "readonly"
        ? "Your account is read-only, so an MCP server will refuse every call. Ask your administrator for a role that can make changes."
        : "This access is read-only, so an MCP server will refuse every call."}
    </Alert>
  );
}
