import { Alert, Code } from "@mantine/core";
import { base } from "@/api/base";
import { useOptions } from "@/session/context";

export function PublicUrlWarning() {
  const { public_url, upstream_mode } = useOptions();
  if (new URL(public_url).origin === base.origin) return null;
  const here = upstream_mode ? base.origin : base.href.replace(/\/$/, "");
  return (
    <Alert color="yellow" role="note" title="This is not the address that Stagedoor gives out">
      Apps on other hosts send people to <Code>{public_url}</Code> to sign in. If they should come here, start
      Stagedoor with <Code>--public-url {here}</Code>.
    </Alert>
  );
}
