import { Anchor, Button, Code, Text } from "@mantine/core";
import { useState } from "react";
import { $api } from "@/api/client";
import type { App } from "@/api/types";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { Loaded } from "@/components/Loaded";
import { Section } from "@/components/Section";
import { AddressFields, readAddress, UpstreamField } from "./AddressFields";
import { ConnectionSection } from "./ConnectionSection";
import { LocalhostWarning } from "./LocalhostWarning";
import { PresetField, usePresets } from "./PresetField";
import { SetupSection } from "./SetupSection";
import { SnippetSection } from "./SnippetSection";

/** The wizard's step. With --upstream, or after a reload, there is an app already. */
export function FirstAppStep({ onDone }: { onDone: () => void }) {
  const apps = $api.useQuery("get", "/api/apps");
  return (
    <Loaded query={apps}>
      {({ apps }) => {
        const app = apps.find(({ url }) => url);
        return app ? <Guarded app={app} onDone={onDone} /> : <NewApp onSkip={onDone} />;
      }}
    </Loaded>
  );
}

function NewApp({ onSkip }: { onSkip: () => void }) {
  const [preset, setPreset] = useState("");
  const chosen = usePresets().find(({ id }) => id === preset);
  const create = $api.useMutation("post", "/api/apps");
  const submit = (values: FormValues) =>
    create.mutateAsync({ body: { ...readAddress(values), preset, upstream: values.text("upstream") } });
  return (
    <Section
      title="Guard a first app"
      lead="Everyone who has an account here can open it, and nobody else. You can narrow that on its page."
      wide
    >
      <Form submitLabel="Guard it" cancelLabel="Skip" onCancel={onSkip} onSubmit={submit}>
        <LocalhostWarning />
        <PresetField value={preset} onChange={setPreset} />
        <AddressFields />
        <UpstreamField preset={chosen} />
      </Form>
    </Section>
  );
}

function Guarded({ app, onDone }: { app: App; onDone: () => void }) {
  const address = (
    <Anchor href={app.from_flags ? "/" : app.url} target="_blank">
      {app.url}
    </Anchor>
  );
  return (
    <>
      <Section title={app.from_flags ? `${app.name} is guarded` : `Connect ${app.name}`} wide>
        <Text size="sm">
          {app.from_flags ? (
            <>
              It came from <Code>--upstream</Code>, and {address} already asks for a sign-in. Add more under
              Apps.
            </>
          ) : app.upstream ? (
            <>
              Make {address} lead to Stagedoor, in DNS or in the proxy that you have. It then asks for a
              sign-in. Keep <Code>{app.upstream}</Code> out of everyone else’s reach.
            </>
          ) : (
            <>It is guarded once your proxy has the snippet below. Then open {address}.</>
          )}
        </Text>
      </Section>
      <ConnectionSection app={app} />
      <SetupSection app={app} />
      {!app.upstream && <SnippetSection app={app} />}
      <Button ml="auto" onClick={onDone}>
        Continue
      </Button>
    </>
  );
}
