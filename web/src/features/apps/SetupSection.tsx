import { Text } from "@mantine/core";
import type { App, Schemas } from "@/api/types";
import { Copyable } from "@/components/Copyable";
import { Section } from "@/components/Section";
import { usePresets } from "./PresetField";

/** What the app's preset says to set in the app itself. */
export function SetupSection({ app }: { app: App }) {
  const preset = usePresets().find(({ id }) => id === app.preset);
  if (!preset) return null;
  return (
    <Section title="In the app itself" lead={preset.name}>
      <Text size="sm">{preset.setup}</Text>
      {preset.config && <Copyable label="To paste" text={forApp(preset, app)} />}
    </Section>
  );
}

function forApp({ config, upstream }: Schemas["Preset"], app: App): string {
  const [usual, actual] = [upstream, app.upstream].map((address) => /^https?:\/\/(.+)$/.exec(address)?.[1]);
  // The usual port would move an app that listens on another.
  const listening = usual && actual ? config.split(usual).join(actual) : config;
  return listening.replaceAll("{url}", app.url).trimEnd();
}
