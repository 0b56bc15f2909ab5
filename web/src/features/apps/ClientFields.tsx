import { Checkbox, NativeSelect } from "@mantine/core";
import { useState } from "react";
import { $api } from "@/api/client";
import type { Schemas } from "@/api/types";
import type { FormValues } from "@/components/formValues";
import { LinesField } from "@/components/LinesField";

export function useClientPreset(id: string) {
  const presets = $api.useQuery("get", "/api/presets/oidc").data?.presets ?? [];
  return { presets, preset: presets.find((preset) => preset.id === id) };
}

export function ClientPresetField({ value, onChange }: { value: string; onChange: (id: string) => void }) {
  const { presets } = useClientPreset(value);
  return (
    <NativeSelect
      label="What is it?"
      description="A known app gets its redirect URIs, and you get the settings to paste into it."
      data={[
        ...presets.map(({ id, name }) => ({ value: id, label: name })),
        { value: "", label: "Anything else" },
      ]}
      value={value}
      onChange={(event) => onChange(event.currentTarget.value)}
      data-autofocus
    />
  );
}

/** The ways in: by redirect, by code, or both. */
export function GrantFields({ client }: { client?: Schemas["OpenIDClient"] }) {
  const [device, setDevice] = useState(client?.device ?? false);
  return (
    <>
      <LinesField
        name="oidc.redirect_uris"
        label="Redirect URIs"
        description="Where people return after signing in, exactly as the app sends it. One on each line."
        lines={client?.redirect_uris ?? []}
        required={!device}
      />
      <Checkbox
        name="oidc.device"
        label="Devices may sign in by code"
        description="The device grant, for a program with no browser. With it, no redirect URI is needed."
        checked={device}
        onChange={(event) => setDevice(event.currentTarget.checked)}
      />
    </>
  );
}

export function PublicClientField({ client }: { client?: Schemas["OpenIDClient"] }) {
  const change = client ? " Changing this signs everyone out of the app, and drops its secret." : "";
  return (
    <Checkbox
      name="oidc.public"
      label="Public client"
      description={`For a program on people’s own devices, which can keep no secret and must use PKCE.${change}`}
      defaultChecked={client?.public}
    />
  );
}

/** The preset, which fills in the rest, or else what the fields hold. */
export function readClient(values: FormValues, preset = ""): Schemas["OpenIDClientRequest"] {
  if (preset) return { preset };
  return {
    redirect_uris: values.list("oidc.redirect_uris", "\n"),
    device: values.checked("oidc.device"),
    public: values.checked("oidc.public"),
  };
}
