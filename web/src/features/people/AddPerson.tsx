import { $api } from "@/api/client";
import { Dialog } from "@/components/Dialog";
import { DialogButton } from "@/components/DialogButton";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { TextField, verbatim } from "@/components/TextField";
import { AccessFields, readAccess } from "./AccessFields";
import { ExpiryField, readExpiry } from "./ExpiryField";
import { TemporaryPasswordDialog } from "./TemporaryPasswordDialog";

export function AddPerson() {
  return <DialogButton label="Add person">{(close) => <AddPersonDialog onClose={close} />}</DialogButton>;
}

function AddPersonDialog({ onClose }: { onClose: () => void }) {
  const create = $api.useMutation("post", "/api/users");
  const submit = (values: FormValues) =>
    create.mutateAsync({
      body: {
        display_name: values.optional("display_name"),
        email: values.optional("email"),
        username: values.optional("username"),
        ...readAccess(values),
        expires_at: readExpiry(values) ?? undefined,
      },
    });

  if (create.data) {
    return (
      <TemporaryPasswordDialog
        person={create.data.user}
        password={create.data.temporary_password}
        onClose={onClose}
      />
    );
  }
  return (
    <Dialog title="Add a person" onClose={onClose}>
      <Form submitLabel="Add" onCancel={onClose} onSubmit={submit}>
        <TextField name="display_name" label="Name" data-autofocus />
        <TextField name="email" label="Email" inputMode="email" {...verbatim} />
        <TextField
          name="username"
          label="Username"
          description="Leave it empty to use the email. It cannot be changed later."
          {...verbatim}
        />
        <AccessFields />
        <ExpiryField />
      </Form>
    </Dialog>
  );
}
