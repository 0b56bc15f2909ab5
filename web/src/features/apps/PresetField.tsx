import { NativeSelect } from "@mantine/core";
import { $api } from "@/api/client";

export function usePresets() {
  return $api.useQuery("get", "/api/presets").data?.presets ?? [];
}

interface Props {
  value: string;
  onChange: (id: string) => void;
  /** True for an OpenID client, which has a preset of its own for that. */
  client?: boolean;
  description?: string;
}

export function PresetField({ value, onChange, client, description }: Props) {
  return (
    <NativeSelect
      label={client ? "What is it, behind the gate?" : "What is it?"}
      description={description ?? "A known app gets the settings that it needs."}
      data={[
        ...usePresets().map(({ id, name }) => ({ value: id, label: name })),
        { value: "", label: "Anything else" },
      ]}
      value={value}
      onChange={(event) => onChange(event.currentTarget.value)}
      data-autofocus
    />
  );
}
