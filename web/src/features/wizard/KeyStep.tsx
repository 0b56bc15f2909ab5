import { Button } from "@mantine/core";
import { $api } from "@/api/client";
import { Form } from "@/components/Form";
import { KeyReveal } from "@/components/KeyReveal";
import { Section } from "@/components/Section";
import { ShownOnce } from "@/components/ShownOnce";
import { TextField } from "@/components/TextField";
import type { StepProps } from "./SettingSteps";

export function KeyStep({ onDone }: StepProps) {
  const create = $api.useMutation("post", "/api/keys");
  return (
    <Section
      title="Take a first API key"
      lead="Scripts and panels use a key where people use a password."
      wide
    >
      {create.data ? (
        <ShownOnce secrets={[create.data.key]}>
          <KeyReveal secret={create.data.key} />
          <Button ml="auto" onClick={onDone}>
            Continue
          </Button>
        </ShownOnce>
      ) : (
        <Form
          submitLabel="Create key"
          cancelLabel="Skip"
          onCancel={onDone}
          onSubmit={(values) => create.mutateAsync({ body: { name: values.text("name") } })}
        >
          <TextField name="name" label="Name of the key" defaultValue="First key" required />
        </Form>
      )}
    </Section>
  );
}
