import { Group, Text } from "@mantine/core";
import type { App } from "@/api/types";
import { DataTable } from "@/components/DataTable";
import { Described } from "@/components/Described";
import { DialogButton } from "@/components/DialogButton";
import { RowMenu } from "@/components/RowMenu";
import { confirmedAction } from "@/components/rowActions";
import { Section } from "@/components/Section";
import { describeAudience } from "./audience";
import { RuleDialog } from "./RuleDialog";
import { useUpdateApp } from "./useUpdateApp";

export function RulesSection({ app }: { app: App }) {
  const update = useUpdateApp(app);
  const { rules } = app;
  return (
    <Section
      title="Rules"
      lead="A rule asks more for a part of the app. A caller must satisfy every rule that matches."
      wide
    >
      <DataTable
        label="Rules"
        rows={rules.map((rule, index) => ({ rule, index }))}
        rowKey={({ index }) => index}
        columns={{
          Path: ({ rule, index }) => <Described name={rule.path}>Rule {index + 1}</Described>,
          Methods: ({ rule }) => rule.methods?.join(", ") || "All",
          Admits: ({ rule }) => describeAudience(rule),
        }}
        actions={({ rule, index }) => (
          <RowMenu
            name={`rule ${index + 1}`}
            actions={[
              {
                label: "Edit",
                dialog: (close) => (
                  <RuleDialog
                    rule={rule}
                    onSave={(edited) => update({ rules: rules.with(index, edited) })}
                    onClose={close}
                  />
                ),
              },
              confirmedAction("Remove", {
                title: `Remove the rule for ${rule.path}?`,
                consequence: "People whom only this rule kept out will get in.",
                confirmLabel: "Remove rule",
                onConfirm: () => update({ rules: rules.toSpliced(index, 1) }),
              }),
            ]}
          />
        )}
        empty={<Text size="sm">No rules: whoever may enter reaches every path.</Text>}
      />
      <Group>
        <DialogButton label="Add rule" variant="default">
          {(close) => <RuleDialog onSave={(rule) => update({ rules: [...rules, rule] })} onClose={close} />}
        </DialogButton>
      </Group>
    </Section>
  );
}
