import { Checkbox, Radio, Stack } from "@mantine/core";
import { useNavigate } from "@tanstack/react-router";
import { useState } from "react";
import { $api, api, byId } from "@/api/client";
import { Dialog } from "@/components/Dialog";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import type { AppTab } from "@/components/links";
import { AddressFields, readAddress, UpstreamField } from "./AddressFields";
import { AudienceFields, readAudience } from "./AudienceFields";
import {
  ClientPresetField,
  GrantFields,
  PublicClientField,
  readClient,
  useClientPreset,
} from "./ClientFields";
import { needsAddress } from "./clientPreset";
import { handOverSecret } from "./clientSecret";
import { LocalhostWarning } from "./LocalhostWarning";
import { PresetField, usePresets } from "./PresetField";

const FOR_PROGRAMS =
  "This turns on access for programs, so that an MCP client can ask a person to let it in. It also sends the server its own host name, as most insist on that.";

export function AddAppDialog({ onClose }: { onClose: () => void }) {
  const [client, setClient] = useState(false);
  const [preset, setPreset] = useState("");
  const gatePreset = usePresets().find(({ id }) => id === preset);
  const clientPreset = useClientPreset(preset).preset;
  const create = $api.useMutation("post", "/api/apps");
  const navigate = useNavigate();

  function chooseKind(kind: string) {
    setClient(kind === "client");
    setPreset("");
  }

  async function submit(values: FormValues) {
    const common = { ...readAddress(values), ...readAudience(values) };
    const mode = values.checked("observe") ? "observe" : "enforce";
    const { id, oidc, oauth_access } = await create.mutateAsync({
      body: client
        ? { ...common, oidc: readClient(values, preset) }
        : { ...common, preset, upstream: values.text("upstream"), mode },
    });
    if (oidc && !oidc.public) await makeFirstSecret(id);
    // A new app opens on what is left to set up.
    const tab: AppTab = oidc ? "openid" : oauth_access ? "programs" : "connect";
    await navigate({ to: "/apps/$id", params: { id }, search: { tab } });
  }

  return (
    <Dialog title="Add an app" onClose={onClose}>
      <Form submitLabel="Add" onCancel={onClose} onSubmit={submit}>
        <LocalhostWarning />
        <Radio.Group label="How people get in" value={client ? "client" : "guarded"} onChange={chooseKind}>
          <Stack mt="xs" gap="xs">
            <Radio value="guarded" label="Stagedoor guards it" />
            <Radio value="client" label="It has its own login (OpenID Connect)" />
          </Stack>
        </Radio.Group>
        {client ? (
          <ClientPresetField value={preset} onChange={setPreset} />
        ) : (
          <PresetField
            value={preset}
            onChange={setPreset}
            description={gatePreset?.oauth_access ? FOR_PROGRAMS : undefined}
          />
        )}
        <AddressFields optional={client && !needsAddress(clientPreset)} />
        {!client && <UpstreamField preset={gatePreset} />}
        {client && !preset && (
          <>
            <GrantFields />
            <PublicClientField />
          </>
        )}
        <AudienceFields
          key={String(client)}
          client={client}
          current={client ? { min_role: "user" } : undefined}
        />
        {!client && (
          <Checkbox
            name="observe"
            label="Only observe for now"
            description="Lets everyone through and lists what would have been refused. Good for an app that is already in use."
          />
        )}
      </Form>
    </Dialog>
  );
}

/** A failure must not keep the form open, as the app exists by now. Its screen then offers to make one. */
async function makeFirstSecret(appId: string) {
  const made = await api.POST("/api/apps/{id}/oidc/secret", byId(appId)).catch(() => undefined);
  if (made?.data) handOverSecret({ appId, text: made.data.client_secret });
}
