import { Group, Radio } from "@mantine/core";
import type { Schemas } from "@/api/types";

export const THEMES = ["system", "light", "dark"] as const satisfies Schemas["Theme"][];

const labels = { system: "Follow each device", light: "Light", dark: "Dark" };

export function ThemeField({ defaultValue }: { defaultValue: Schemas["Theme"] }) {
  return (
    <Radio.Group name="theme" label="Theme" defaultValue={defaultValue}>
      <Group mt="xs">
        {THEMES.map((theme) => (
          <Radio key={theme} value={theme} label={labels[theme]} />
        ))}
      </Group>
    </Radio.Group>
  );
}
