import { Text } from "@mantine/core";
import type { ComponentType } from "react";
import { $api } from "@/api/client";
import type { AccountDialogProps } from "@/components/accountDialog";
import { Dialog } from "@/components/Dialog";
import { DialogButton } from "@/components/DialogButton";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { TextField, verbatim } from "@/components/TextField";
import { AccessFields, readAccess } from "./AccessFields";
import { ExpiryField, readExpiry } from "./ExpiryField";

interface Props {
  /** Follows at once, as an account with no key can do nothing. */
  FirstKeyDialog: ComponentType<AccountDialogProps>;
}

export function AddServiceAccount(props: Props) {
  return (
    <DialogButton label="Add service account" variant="default">
      {(close) => <AddDialog {...props} onClose={close} />}
    </DialogButton>
  );
}

function AddDialog({ FirstKeyDialog, onClose }: Props & { onClose: () => void }) {
  const create = $api.useMutation("post", "/api/users");
  const submit = (values: FormValues) =>
    create.mutateAsync({
      body: {
        service: true,
        username: values.text("username"),
        ...readAccess(values),
        expires_at: readExpiry(values) ?? undefined,
      },
    });

  if (create.data) return <FirstKeyDialog account={create.data.user} onClose={onClose} />;
  return (
    <Dialog title="Add a service account" onClose={onClose}>
      <Text size="sm">
        For a script that should keep working when someone leaves. It has API keys, and cannot sign in.
      </Text>
      <Form submitLabel="Add" onCancel={onClose} onSubmit={submit}>
        <TextField
          name="username"
          label="Name"
          description="Its username in apps and the audit log. It cannot be changed later."
          placeholder="nightly-backup"
          required
          data-autofocus
          {...verbatim}
        />
        <AccessFields service />
        <ExpiryField />
      </Form>
    </Dialog>
  );
}
