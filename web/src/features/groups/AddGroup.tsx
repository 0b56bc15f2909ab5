import { useNavigate } from "@tanstack/react-router";
import { $api } from "@/api/client";
import { Dialog } from "@/components/Dialog";
import { DialogButton } from "@/components/DialogButton";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { TextField, verbatim } from "@/components/TextField";

export function AddGroup() {
  const create = $api.useMutation("post", "/api/groups");
  const navigate = useNavigate();

  async function submit(values: FormValues) {
    const { id } = await create.mutateAsync({ body: { name: values.text("name") } });
    await navigate({ to: "/groups/$id", params: { id } });
  }

  return (
    <DialogButton label="Add group">
      {(close) => (
        <Dialog title="Add a group" onClose={close}>
          <Form submitLabel="Add" onCancel={close} onSubmit={submit}>
            <TextField
              name="name"
              label="Name"
              description="Apps are told this name. The group starts empty."
              required
              data-autofocus
              {...verbatim}
            />
          </Form>
        </Dialog>
      )}
    </DialogButton>
  );
}
