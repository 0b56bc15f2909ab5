import { Group, Radio, SimpleGrid, TextInput } from "@mantine/core";
import { useDebouncedState } from "@mantine/hooks";
import { keepPreviousData } from "@tanstack/react-query";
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
  const [query, setQuery] = useDebouncedState<Query>({ proxy: "nginx" }, 200);
  const snippet = $api.useQuery(
    "get",
    "/api/apps/{id}/snippet",
    { params: { path: { id: app.id }, query }, parseAs: "text" },
    { placeholderData: keepPreviousData, enabled: !app.from_flags },
  );

  function read(form: HTMLFormElement) {
    const values = formValues(new FormData(form));
    setQuery({
      proxy: values.oneOf("proxy", PROXIES) ?? "nginx",
      backend: values.optional("backend"),
      gate: values.optional("gate"),
    });
  }

  // The --upstream app shares Stagedoor's own address, so there is nothing for another proxy to ask.
  if (app.from_flags) return null;
  return (
    <Section
      title="Proxy configuration"
      lead={
        app.upstream
          ? "Only needed if your own proxy should serve this app in place of Stagedoor’s."
          : "Paste this into your proxy’s configuration and reload it."
      }
      wide
    >
      <form onChange={(event) => read(event.currentTarget)}>
        <Radio.Group name="proxy" label="Proxy" defaultValue="nginx" mb="md">
          <Group mt="xs">
            {PROXIES.map((proxy) => (
              <Radio key={proxy} value={proxy} label={names[proxy]} />
            ))}
          </Group>
        </Radio.Group>
        <SimpleGrid cols={{ base: 1, md: 2 }}>
          <TextInput
            name="backend"
            label="Where the proxy finds the app"
            placeholder={app.upstream || "http://127.0.0.1:3000"}
            {...verbatim}
          />
          <TextInput
            name="gate"
            label="Where the proxy finds Stagedoor"
            placeholder="The address that it listens on"
            {...verbatim}
          />
        </SimpleGrid>
      </form>
      <Loaded query={snippet}>{(text) => <Copyable label="Configuration" text={text} />}</Loaded>
    </Section>
  );
}
