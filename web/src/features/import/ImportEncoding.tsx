import { NativeSelect } from "@mantine/core";
import type { Schemas } from "@/api/types";

interface Props {
  encodings: Schemas["ImportEncoding"][];
  value?: string;
  onChoose: (name: string) => void;
}

export function ImportEncoding({ encodings, value = "", onChoose }: Props) {
  return (
    <NativeSelect
      label="Encoding"
      description="Each choice shows words from your file. Pick the one that reads rightly."
      value={value}
      onChange={(event) => onChoose(event.currentTarget.value)}
      data={[
        ...(value ? [] : [{ value: "", label: "Choose…" }]),
        ...encodings.map(({ name, label, sample }) => ({
          value: name,
          label: `${sample} · ${label} (${name})`,
        })),
      ]}
    />
  );
}
