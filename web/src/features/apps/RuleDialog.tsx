import type { Schemas } from "@/api/types";
import { Dialog } from "@/components/Dialog";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { TextField, verbatim } from "@/components/TextField";
import { AudienceFields, readAudience } from "./AudienceFields";

interface Props {
  rule?: Schemas["Rule"];
  onSave: (rule: Schemas["Rule"]) => Promise<unknown>;
  onClose: () => void;
}

export function RuleDialog({ rule, onSave, onClose }: Props) {
  async function save(values: FormValues) {
    const methods = values.list("methods", /[\s,]/).map((method) => method.toUpperCase());
    await onSave({ path: values.text("path"), methods, ...readAudience(values) });
    onClose();
  }

  return (
    <Dialog title={rule ? "Edit the rule" : "Add a rule"} onClose={onClose}>
      <Form submitLabel="Save rule" onCancel={onClose} onSubmit={save}>
        <TextField
          name="path"
          label="Path"
          description="/admin/* covers /admin and all beneath it."
          defaultValue={rule?.path}
          required
          data-autofocus
          {...verbatim}
        />
        <TextField
          name="methods"
          label="Methods (optional)"
          description="Such as POST, DELETE. Leave it empty for all."
          defaultValue={rule?.methods?.join(", ")}
          {...verbatim}
        />
        <AudienceFields current={rule} />
      </Form>
    </Dialog>
  );
}
