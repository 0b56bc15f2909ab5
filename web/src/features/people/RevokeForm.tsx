import { Checkbox, Text } from "@mantine/core";
import type { Schemas } from "@/api/types";
import { Form } from "@/components/Form";

interface Props {
  consequence: string;
  submitLabel: string;
  onSubmit: (body: Schemas["RevokeKeysRequest"]) => Promise<unknown>;
  onCancel: () => void;
}

/** Confirms something that ends a person's sessions, and asks whether their keys go too. */
export function RevokeForm({ consequence, onSubmit, ...form }: Props) {
  return (
    <Form {...form} onSubmit={(values) => onSubmit({ revoke_keys: values.checked("revoke_keys") })}>
      <Text size="sm">{consequence}</Text>
      <Checkbox
        name="revoke_keys"
        label="Also delete their API keys"
        description="Scripts that use those keys stop working."
      />
    </Form>
  );
}
