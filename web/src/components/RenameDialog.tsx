import { Dialog } from "./Dialog";
import { Form } from "./Form";
import { TextField } from "./TextField";

interface Props {
  name: string;
  hint?: string;
  onRename: (name: string) => Promise<unknown>;
  onClose: () => void;
}

export function RenameDialog({ name, hint, onRename, onClose }: Props) {
  return (
    <Dialog title={`Rename ${name}`} onClose={onClose}>
      <Form
        submitLabel="Rename"
        onCancel={onClose}
        onSubmit={(values) => onRename(values.text("name")).then(onClose)}
      >
        <TextField name="name" label="Name" description={hint} defaultValue={name} required data-autofocus />
      </Form>
    </Dialog>
  );
}
