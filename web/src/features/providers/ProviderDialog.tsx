import { NativeSelect, SimpleGrid, Text } from "@mantine/core";
import { useState } from "react";
import { $api, byId } from "@/api/client";
import type { Schemas } from "@/api/types";
import { Copyable } from "@/components/Copyable";
import { Dialog } from "@/components/Dialog";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { StoredSecretField } from "@/components/StoredSecretField";
import { TextField, verbatim } from "@/components/TextField";
import { KINDS, kinds } from "./kinds";
import { NewcomerFields, readNewcomers } from "./NewcomerFields";
import { readUpkeep, UpkeepFields } from "./UpkeepFields";

interface Props {
  provider?: Schemas["Provider"];
  callbackUrl: string;
  onClose: () => void;
}

/** Empty for the address that follows from a tenant, so that it follows a new one too. */
function ownAddress({ kind, base_url }: Schemas["Provider"]): string {
  return kind === "microsoft" && base_url.startsWith("https://login.microsoftonline.com/") ? "" : base_url;
}

export function ProviderDialog({ provider, callbackUrl, onClose }: Props) {
  const create = $api.useMutation("post", "/api/providers");
  const update = $api.useMutation("put", "/api/providers/{id}");
  const [kind, setKind] = useState(provider?.kind ?? "github");
  const about = kinds[kind];

  async function save(values: FormValues) {
    const client_secret = values.text("client_secret");
    const body = {
      label: values.optional("label"),
      client_id: values.text("client_id"),
      base_url: values.text("base_url"),
      tenant: values.optional("tenant"),
      ...readNewcomers(values),
      ...readUpkeep(values),
    };
    await (provider
      ? update.mutateAsync({
          ...byId(provider.id),
          body: { ...body, client_secret: client_secret || undefined },
        })
      : create.mutateAsync({ body: { ...body, kind, client_secret, name: values.optional("name") } }));
    onClose();
  }

  return (
    <Dialog title={provider ? `Edit ${provider.label}` : "Add a provider"} wide onClose={onClose}>
      <Form submitLabel="Save provider" onCancel={onClose} onSubmit={save}>
        {!provider && (
          <NativeSelect
            label="Kind"
            data={KINDS.map((value) => ({ value, label: kinds[value].name }))}
            value={kind}
            onChange={(event) => setKind(KINDS[event.currentTarget.selectedIndex] ?? kind)}
            data-autofocus
          />
        )}
        <Text size="sm">{about.register}</Text>
        <Copyable label="Callback URL" text={callbackUrl} />
        {kind === "microsoft" && (
          <TextField
            name="tenant"
            label="Tenant ID"
            description="The Directory (tenant) ID, on the app registration’s overview."
            placeholder="00000000-0000-0000-0000-000000000000"
            defaultValue={provider?.tenant}
            required
            {...verbatim}
          />
        )}
        <SimpleGrid cols={{ base: 1, sm: 2 }}>
          <TextField
            name="client_id"
            label="Client ID"
            defaultValue={provider?.client_id}
            required
            {...verbatim}
          />
          <StoredSecretField
            name="client_secret"
            label="Client secret"
            stored={provider?.has_secret}
            required={!provider?.has_secret}
          />
          <TextField
            name="label"
            label="Name on the button"
            placeholder={about.name}
            defaultValue={provider?.label}
          />
          {!provider && (
            <TextField name="name" label="Short name (optional)" placeholder={kind} {...verbatim} />
          )}
        </SimpleGrid>
        <TextField
          name="base_url"
          label={about.urlLabel}
          description={about.urlHint}
          defaultValue={provider && ownAddress(provider)}
          required={kind === "oidc"}
          {...verbatim}
        />
        <NewcomerFields kind={kind} provider={provider} />
        <UpkeepFields kind={kind} provider={provider} />
      </Form>
    </Dialog>
  );
}
