import { Alert, Code, SimpleGrid, TextInput } from "@mantine/core";
import { useState } from "react";
import type { App } from "@/api/types";
import { Copyable } from "@/components/Copyable";
import { Section } from "@/components/Section";
import { verbatim } from "@/components/TextField";
import { clientSetups, serverAddress } from "./programSetup";

export function ProgramSetupSection({ app }: { app: App }) {
  const [path, setPath] = useState("/mcp");
  const address = serverAddress(app.url, path);
  const [command, ...files] = Object.entries(clientSetups(app.name, address)).map(([label, text]) => (
    <Copyable key={label} label={label} text={text} />
  ));
  return (
    <Section
      title="To paste into a client"
      lead="The address is all that it needs. It finds Stagedoor, and sends its user here to sign in."
      wide
    >
      {new URL(app.url).hostname.endsWith(".localhost") && (
        <Alert color="yellow" role="note" title="Many MCP clients cannot use this address">
          They cannot resolve a name that ends in <Code>.localhost</Code>, or they refuse it. Give Stagedoor a
          second <Code>--listen</Code> port, and make this app’s address <Code>http://localhost:PORT</Code>{" "}
          with that port.
        </Alert>
      )}
      <TextInput
        label="Path"
        description="Where the server answers. It changes only the text below."
        maw="24rem"
        value={path}
        onChange={(event) => setPath(event.currentTarget.value)}
        {...verbatim}
      />
      <Copyable label="Server address" text={address} />
      {command}
      <SimpleGrid cols={{ base: 1, md: 2 }}>{files}</SimpleGrid>
    </Section>
  );
}
