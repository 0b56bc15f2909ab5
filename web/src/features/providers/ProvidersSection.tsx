import { Badge, Group, Text } from "@mantine/core";
import { $api } from "@/api/client";
import type { Schemas } from "@/api/types";
import { DataTable } from "@/components/DataTable";
import { Described } from "@/components/Described";
import { DialogButton } from "@/components/DialogButton";
import { Loaded } from "@/components/Loaded";
import { Section } from "@/components/Section";
import { count } from "@/format/count";
import { ProviderActions } from "./ProviderActions";
import { ProviderDialog } from "./ProviderDialog";

export function ProvidersSection() {
  const list = $api.useQuery("get", "/api/providers");
  return (
    <Section
      title="Sign-in providers"
      anchor="providers"
      lead="GitHub, Google, Microsoft or any OpenID Connect provider."
      wide
    >
      <Loaded query={list}>
        {({ providers, callback_url }) => (
          <>
            <DataTable
              label="Sign-in providers"
              rows={providers}
              rowKey={(provider) => provider.id}
              columns={{
                Provider: (provider) => <Described name={provider.label}>{provider.base_url}</Described>,
                Status: status,
                "Admits newcomers from": admitted,
                Linked: (provider) => count(provider.linked_count, "person", "people"),
              }}
              actions={(provider) => <ProviderActions provider={provider} callbackUrl={callback_url} />}
              empty={<Text size="sm">None yet.</Text>}
            />
            <Group>
              <DialogButton label="Add provider" variant="default">
                {(close) => <ProviderDialog callbackUrl={callback_url} onClose={close} />}
              </DialogButton>
            </Group>
          </>
        )}
      </Loaded>
    </Section>
  );
}

function admitted({ kind, allowed_domains, allowed_orgs, allow_guests }: Schemas["Provider"]): string {
  const listed = [...allowed_domains, ...allowed_orgs].join(", ");
  if (kind !== "microsoft") return listed || "Nowhere";
  return `The tenant’s members${allow_guests ? " and guests" : ""}${listed && ` at ${listed}`}`;
}

function status(provider: Schemas["Provider"]) {
  if (!provider.has_secret) return <Badge color="yellow">Needs its secret</Badge>;
  return provider.enabled ? <Badge color="green">On</Badge> : <Badge color="gray">Off</Badge>;
}
