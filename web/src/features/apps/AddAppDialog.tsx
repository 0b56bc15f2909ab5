import { Checkbox } from "@mantine/core";
import { useNavigate } from "@tanstack/react-router";
import { $api } from "@/api/client";
import { Dialog } from "@/components/Dialog";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { AddressFields, readAddress } from "./AddressFields";

export function AddAppDialog({ onClose }: { onClose: () => void }) {
  const create = $api.useMutation("post", "/api/apps");
  const navigate = useNavigate();

  async function submit(values: FormValues) {
    const { id } = await create.mutateAsync({
      body: { ...readAddress(values), mode: values.checked("observe") ? "observe" : "enforce" },
    });
    await navigate({ to: "/apps/$id", params: { id } });
  }

  return (
    <Dialog title="Add an app" onClose={onClose}>
      <Form submitLabel="Add" onCancel={onClose} onSubmit={submit}>
        <AddressFields />
        <Checkbox
          name="observe"
          label="Only observe for now"
          description="Lets everyone through and lists what would have been refused. Good for an app that is already in use."
        />
      </Form>
    </Dialog>
  );
}
