import { Alert, Code } from "@mantine/core";
import { useOptions } from "@/session/context";

/** For whoever adds an app while Stagedoor can only guess its own address. */
export function LocalhostWarning() {
  const { public_url, public_url_unset } = useOptions();
  if (!public_url_unset) return null;
  return (
    <Alert color="yellow" role="note" title="Visitors will be sent to localhost">
      They will be asked to sign in at <Code>{public_url}</Code>, which works only on the server itself. Start
      Stagedoor with <Code>--public-url</Code> set to the address that people use.
    </Alert>
  );
}
