import { Checkbox, NativeSelect } from "@mantine/core";
import type { ReactNode } from "react";
import { fieldError } from "@/api/errors";
import type { Schemas } from "@/api/types";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { TextField } from "@/components/TextField";
import { DAY } from "@/format/time";
import { FactorNotice } from "./FactorNotice";

const lifetimes = [
  { value: "0", label: "Never" },
  { value: "1", label: "In a day" },
  { value: "7", label: "In 7 days" },
  { value: "30", label: "In 30 days" },
  { value: "90", label: "In 90 days" },
  { value: "365", label: "In a year" },
];

interface Props {
  /** An AppsField, with the apps of whoever will own the key. */
  appsField: ReactNode;
  mayManage?: boolean;
  onCreate: (body: Schemas["CreateKeyRequest"]) => Promise<unknown>;
  onCancel: () => void;
}

export function KeyForm({ appsField, mayManage, onCreate, onCancel }: Props) {
  async function submit(values: FormValues) {
    const days = values.number("days");
    const appIds = values.all("app_ids");
    // To the server an empty list means every app, the opposite of what was asked for.
    if (values.checked("some_apps") && appIds.length === 0)
      throw fieldError("apps", "Choose at least one app.");
    await onCreate({
      name: values.text("name"),
      expires_at: days ? new Date(Date.now() + days * DAY).toISOString() : undefined,
      read_only: values.checked("read_only"),
      manage: values.checked("manage"),
      app_ids: appIds,
    });
  }

  return (
    <Form submitLabel="Create" onCancel={onCancel} onSubmit={submit}>
      <TextField
        name="name"
        label="Name"
        placeholder="What will use it, such as Nightly backup"
        required
        data-autofocus
      />
      <NativeSelect name="days" label="Expires" data={lifetimes} />
      <Checkbox name="read_only" label="Read-only" description="It can look, but not change anything." />
      {appsField}
      <FactorNotice />
      {mayManage && (
        <Checkbox
          name="manage"
          label="Can manage Stagedoor"
          description="Apps, the audit log and people below admin, as far as your own role allows."
        />
      )}
    </Form>
  );
}
