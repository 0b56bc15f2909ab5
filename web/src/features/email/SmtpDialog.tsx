import { NativeSelect, SimpleGrid } from "@mantine/core";
import { $api } from "@/api/client";
import type { Schemas } from "@/api/types";
import { Dialog } from "@/components/Dialog";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { StoredSecretField } from "@/components/StoredSecretField";
import { TextField, verbatim } from "@/components/TextField";

const securities = [
  { value: "starttls", label: "STARTTLS (587)" },
  { value: "tls", label: "TLS (465)" },
  { value: "none", label: "None" },
] as const;

export function SmtpDialog({ smtp, onClose }: { smtp: Schemas["EmailSettings"]; onClose: () => void }) {
  const update = $api.useMutation("put", "/api/settings/email");

  async function save(values: FormValues) {
    const username = values.text("username");
    await update.mutateAsync({
      body: {
        host: values.text("host"),
        port: values.number("port"),
        security: values.oneOf(
          "security",
          securities.map(({ value }) => value),
        ),
        username,
        // Left empty it is kept, unless there is no longer a username for it to go with.
        password: values.exact("password") || (username ? undefined : ""),
        from: values.text("from"),
      },
    });
    onClose();
  }

  return (
    <Dialog title="Email settings" onClose={onClose}>
      <Form submitLabel="Save email settings" onCancel={onClose} onSubmit={save}>
        <TextField
          name="host"
          label="SMTP server"
          placeholder="smtp.example.com"
          defaultValue={smtp.host}
          required
          data-autofocus
          {...verbatim}
        />
        <SimpleGrid cols={2}>
          <NativeSelect name="security" label="Encryption" data={securities} defaultValue={smtp.security} />
          <TextField
            name="port"
            label="Port"
            type="number"
            min={1}
            max={65535}
            defaultValue={smtp.port || 587}
            required
          />
        </SimpleGrid>
        <TextField
          name="username"
          label="SMTP username (optional)"
          defaultValue={smtp.username}
          {...verbatim}
        />
        <StoredSecretField name="password" label="SMTP password (optional)" stored={smtp.has_password} />
        <TextField
          name="from"
          label="Sender’s address"
          placeholder="door@example.com"
          defaultValue={smtp.from}
          required
          {...verbatim}
        />
      </Form>
    </Dialog>
  );
}
