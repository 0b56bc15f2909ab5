import { Alert, Button, Group, Radio, SimpleGrid, Stack, TextInput } from "@mantine/core";
import { useDebouncedState } from "@mantine/hooks";
import { keepPreviousData } from "@tanstack/react-query";
import { useState } from "react";
import { $api } from "@/api/client";
import type { operations } from "@/api/schema.gen";
import type { App } from "@/api/types";
import { Copyable } from "@/components/Copyable";
import { formValues } from "@/components/formValues";
import { Loaded } from "@/components/Loaded";
import { Section } from "@/components/Section";
import { verbatim } from "@/components/TextField";

type Query = operations["getSnippet"]["parameters"]["query"];

const PROXIES = ["nginx", "caddy", "traefik"] as const;
const names = { nginx: "nginx", caddy: "Caddy", traefik: "Traefik" };

export function SnippetSection({ app }: { app: App }) {
  const [asked, setAsked] = useState(false);
  return (
    <Section
      title="Proxy configuration"
      lead={
        app.upstream
          ? "Only needed if nginx, Caddy or Traefik stands in front of Stagedoor, at this app’s address."
          : "Paste this into your proxy’s configuration and reload it."
      }
      wide
    >
      {app.upstream && !asked ? (
        <Group>
          <Button variant="default" onClick={() => setAsked(true)}>
            Show the configuration
          </Button>
        </Group>
      ) : (
        <Snippet app={app} />
      )}
    </Section>
  );
}

function Snippet({ app }: { app: App }) {
  const usual = app.upstream ? "pass" : "forward_auth";
  const [query, setQuery] = useDebouncedState<Query>({ proxy: "nginx", style: usual }, 200);
  const snippet = $api.useQuery(
    "get",
    "/api/apps/{id}/snippet",
    { params: { path: { id: app.id }, query }, parseAs: "text" },
    { placeholderData: keepPreviousData },
  );
  const asks = query.style === "forward_auth";

  function read(form: HTMLFormElement) {
    const values = formValues(new FormData(form));
    setQuery({
      proxy: values.oneOf("proxy", PROXIES) ?? "nginx",
      style: values.oneOf("snippet_style", ["pass", "forward_auth"]),
      backend: values.optional("backend"),
      gate: values.optional("gate"),
    });
  }

  return (
    <>
      <Stack renderRoot={(props) => <form {...props} onChange={(event) => read(event.currentTarget)} />}>
        <Radio.Group name="proxy" label="Proxy" defaultValue="nginx">
          <Group mt="xs">
            {PROXIES.map((proxy) => (
              <Radio key={proxy} value={proxy} label={names[proxy]} />
            ))}
          </Group>
        </Radio.Group>
        <Radio.Group name="snippet_style" label="What it does" defaultValue={usual}>
          <Stack mt="xs" gap="xs">
            <Radio
              value="pass"
              label="Hand everything to Stagedoor (recommended)"
              description={`Open sockets close when access ends, and every option works.${app.upstream ? "" : " Give the app an address under Upstream first."}`}
              disabled={!app.upstream}
            />
            {/* The --upstream app shares Stagedoor's own address, so there is nothing for another proxy to ask. */}
            {!app.from_flags && (
              <Radio
                value="forward_auth"
                label="Ask Stagedoor about each request"
                description={`Forward-auth. Open sockets outlive a sign-out, and nothing under Upstream applies${app.oauth_access ? " but the host name" : ""}.`}
              />
            )}
          </Stack>
        </Radio.Group>
        <SimpleGrid cols={{ base: 1, md: 2 }}>
          {asks && (
            <TextInput
              name="backend"
              label="Where the proxy finds the app"
              placeholder={app.upstream || "http://127.0.0.1:3000"}
              {...verbatim}
            />
          )}
          <TextInput
            name="gate"
            label="Where the proxy finds Stagedoor"
            placeholder="The address that it listens on"
            {...verbatim}
          />
        </SimpleGrid>
      </Stack>
      {asks && app.headers.length > 0 && (
        <Alert color="red" role="note" title="Every request would be refused">
          This app has headers, which a client could forge behind forward-auth.
        </Alert>
      )}
      <Loaded query={snippet}>{(text) => <Copyable label="Configuration" text={text} />}</Loaded>
    </>
  );
}
