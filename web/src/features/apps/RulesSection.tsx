import type { App } from "@/api/types";
import { Described } from "@/components/Described";
import { Section } from "@/components/Section";
import { EditableList } from "./EditableList";
import { LinkedAudience } from "./LinkedAudience";
import { RuleDialog } from "./RuleDialog";
import { useUpdateApp } from "./useUpdateApp";

export function RulesSection({ app }: { app: App }) {
  const update = useUpdateApp(app);
  return (
    <Section
      title="Rules"
      anchor="rules"
      lead="A rule asks more for a part of the app. A caller must satisfy every rule that matches."
      wide
    >
      <EditableList
        label="Rules"
        noun="rule"
        items={app.rules}
        onChange={(rules) => update({ rules })}
        columns={{
          Path: ({ item, index }) => <Described name={item.path}>Rule {index + 1}</Described>,
          Methods: ({ item }) => item.methods?.join(", ") || "All",
          Admits: ({ item }) => <LinkedAudience of={item} />,
        }}
        dialog={RuleDialog}
        removal={({ path }) => ({
          title: `Remove the rule for ${path}?`,
          consequence: "People whom only this rule kept out will get in.",
        })}
        empty="No rules: whoever may enter reaches every path."
      />
    </Section>
  );
}
