import { SimpleGrid } from "@mantine/core";
import { Copyable } from "@/components/Copyable";
import { Section } from "@/components/Section";
import type { ClientProps } from "./clientProps";

export function EndpointsSection({ client, status }: Omit<ClientProps, "app">) {
  const endpoints = Object.entries({
    "Discovery URL": status.discovery_url,
    "Authorization endpoint": status.authorization_endpoint,
    "Token endpoint": status.token_endpoint,
    ...(client.device && { "Device authorization endpoint": `${status.issuer}/oauth/device` }),
    "Userinfo endpoint": status.userinfo_endpoint,
    "Signing keys (JWKS)": status.jwks_uri,
    "Logout endpoint": status.end_session_endpoint,
    "Revocation endpoint": status.revocation_endpoint,
    "Introspection endpoint": status.introspection_endpoint,
  });
  return (
    <Section title="Endpoints" lead="For an app that asks for each one." wide>
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        {endpoints.map(([label, url]) => (
          <Copyable key={label} label={label} text={url} />
        ))}
      </SimpleGrid>
    </Section>
  );
}
