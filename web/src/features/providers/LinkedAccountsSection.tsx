import { Stack } from "@mantine/core";
import { $api, byId } from "@/api/client";
import type { Schemas } from "@/api/types";
import { ActionButton } from "@/components/ActionButton";
import { DataTable } from "@/components/DataTable";
import { Described } from "@/components/Described";
import { ProviderIcon } from "@/components/ProviderIcon";
import { RowMenu } from "@/components/RowMenu";
import { confirmedAction } from "@/components/rowActions";
import { Section } from "@/components/Section";
import { Time } from "@/components/Time";
import { leaveForProvider, useProviders } from "@/session/providers";

function note({ enabled, required }: Schemas["Identity"]): string {
  const kept =
    "It cannot be unlinked: your account came from it, and pauses unless you sign in with it from time to time.";
  return [!enabled && "Turned off.", required && kept].filter(Boolean).join(" ");
}

export function LinkedAccountsSection({ identities }: { identities: Schemas["Identity"][] }) {
  const unlink = $api.useMutation("delete", "/api/auth/identities/{id}");
  const unlinked = useProviders().filter(({ name }) => !identities.some(({ provider }) => provider === name));
  if (identities.length + unlinked.length === 0) return null;
  return (
    <Section title="Linked accounts" lead="Sign in here with an account that you have elsewhere.">
      <DataTable
        label="Linked accounts"
        rows={identities}
        rowKey={(identity) => identity.id}
        columns={{
          Provider: (identity) => <Described name={identity.provider_label}>{note(identity)}</Described>,
          Account: (identity) => identity.account,
          Linked: (identity) => <Time at={identity.created_at} />,
        }}
        actions={({ id, provider_label, required }) =>
          !required && (
            <RowMenu
              name={provider_label}
              actions={[
                confirmedAction("Unlink", {
                  title: `Unlink ${provider_label}?`,
                  consequence: "You can no longer sign in with it, until you link it again.",
                  confirmLabel: "Unlink",
                  onConfirm: () => unlink.mutateAsync(byId(id)),
                }),
              ]}
            />
          )
        }
      />
      {unlinked.map(({ name, label, kind }) => (
        <Stack key={name} align="flex-start" gap="xs">
          <ActionButton
            leftSection={<ProviderIcon kind={kind} />}
            action={() => leaveForProvider("/api/auth/identities", { provider: name })}
          >
            Link {label}
          </ActionButton>
        </Stack>
      ))}
    </Section>
  );
}
