import { Alert, Code } from "@mantine/core";
import { base } from "@/api/base";
import { useOptions } from "@/session/context";
import { useAtPublicUrl } from "@/session/providers";

export function PublicUrlWarning() {
  const { public_url, upstream_mode } = useOptions();
  if (useAtPublicUrl()) return null;
  const here = upstream_mode ? base.origin : base.href.replace(/\/$/, "");
  return (
    <Alert color="yellow" role="note" title="This is not the address that Stagedoor gives out">
      Apps on other hosts, providers and mailed links send people to <Code>{public_url}</Code>. If they should
      come here, start Stagedoor with <Code>--public-url {here}</Code>.
    </Alert>
  );
}
