import { Alert } from "@mantine/core";
import { $api } from "@/api/client";
import { Dialog } from "@/components/Dialog";
import { Form } from "@/components/Form";
import { TextField, verbatim } from "@/components/TextField";
import { useMe } from "@/session/context";

export function TestEmailDialog({ onClose }: { onClose: () => void }) {
  const test = $api.useMutation("post", "/api/settings/email/test");
  return (
    <Dialog title="Send a test message" onClose={onClose}>
      <Form
        submitLabel="Send"
        cancelLabel="Done"
        onCancel={onClose}
        onSubmit={(values) => test.mutateAsync({ body: { to: values.text("to") } })}
      >
        <TextField
          name="to"
          label="To"
          inputMode="email"
          defaultValue={useMe().email}
          required
          data-autofocus
          {...verbatim}
        />
        {test.isSuccess && (
          <Alert color="green">
            The mail server accepted it. If it does not arrive, look among the spam.
          </Alert>
        )}
      </Form>
    </Dialog>
  );
}
