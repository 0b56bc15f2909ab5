import { $api } from "@/api/client";
import { Dialog } from "@/components/Dialog";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { TextField } from "@/components/TextField";
import { createPasskey } from "@/session/passkeys";

export function AddPasskeyDialog({ onClose }: { onClose: () => void }) {
  const add = $api.useMutation("post", "/api/auth/passkeys");

  async function submit(values: FormValues) {
    await add.mutateAsync({ body: { name: values.text("name"), passkey: await createPasskey() } });
    onClose();
  }

  return (
    <Dialog title="Add a passkey" onClose={onClose}>
      <Form submitLabel="Continue" onCancel={onClose} onSubmit={submit}>
        <TextField
          name="name"
          label="Name"
          description="So that you can tell it from others, such as Work laptop."
          maxLength={64}
          required
          data-autofocus
        />
      </Form>
    </Dialog>
  );
}
