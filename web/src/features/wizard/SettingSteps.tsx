import type { ReactNode } from "react";
import { $api } from "@/api/client";
import type { Schemas } from "@/api/types";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { InstallationNameField } from "@/components/InstallationNameField";
import { Section } from "@/components/Section";
import { THEMES, ThemeField } from "@/components/ThemeField";
import { useOptions } from "@/session/context";

export interface StepProps {
  onDone: () => void;
}

export function NameStep({ onDone }: StepProps) {
  return (
    <SettingStep
      title="Name this installation"
      read={(values) => ({ name: values.text("name") })}
      onDone={onDone}
    >
      <InstallationNameField defaultValue={useOptions().name} />
    </SettingStep>
  );
}

export function ThemeStep({ onDone }: StepProps) {
  return (
    <SettingStep
      title="Pick a theme"
      read={(values) => ({ theme: values.oneOf("theme", THEMES) })}
      onDone={onDone}
    >
      <ThemeField defaultValue={useOptions().theme} />
    </SettingStep>
  );
}

interface Props extends StepProps {
  title: string;
  read: (values: FormValues) => Schemas["UpdateSettingsRequest"];
  children: ReactNode;
}

function SettingStep({ title, read, onDone, children }: Props) {
  const update = $api.useMutation("put", "/api/settings");
  return (
    <Section title={title} wide>
      <Form
        submitLabel="Continue"
        cancelLabel="Skip"
        onCancel={onDone}
        onSubmit={(values) => update.mutateAsync({ body: read(values) }).then(onDone)}
      >
        {children}
      </Form>
    </Section>
  );
}
