import { Alert } from "@mantine/core";

export function ReadOnlyNotice() {
  return (
    <Alert color="yellow" role="note">
      Read-only access cannot use an MCP server: every MCP call is a POST, which counts as a write.
    </Alert>
  );
}
