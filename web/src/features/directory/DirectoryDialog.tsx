import { NativeSelect, Stack } from "@mantine/core";
import { useState } from "react";
import { $api } from "@/api/client";
import type { Schemas } from "@/api/types";
import { Dialog } from "@/components/Dialog";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { useToast } from "@/components/Toasts";
import { KINDS, kinds } from "./kinds";
import { RoleFields, readRoles } from "./RoleFields";
import { readSearch, SearchFields } from "./SearchFields";
import { readServer, ServerFields } from "./ServerFields";
import { TestResult } from "./TestResult";

interface Props {
  directory: Schemas["Directory"];
  onClose: () => void;
}

export function DirectoryDialog({ directory, onClose }: Props) {
  const update = $api.useMutation("put", "/api/settings/directory");
  const test = $api.useMutation("post", "/api/settings/directory/test");
  const [kind, setKind] = useState(directory.kind);
  const toast = useToast();
  const read = (values: FormValues) => ({
    body: { kind, ...readServer(values), ...readSearch(values), ...readRoles(values) },
  });

  async function save(values: FormValues) {
    await update.mutateAsync(read(values));
    toast.done("Directory saved. It syncs by itself in five minutes, so preview that now.");
    onClose();
  }

  return (
    <Dialog title={directory.configured ? "Directory settings" : "Set up a directory"} wide onClose={onClose}>
      <Form
        submitLabel="Save directory"
        onCancel={onClose}
        onSubmit={save}
        onTest={(values) => test.mutateAsync(read(values))}
      >
        {/* A result says nothing of settings that have changed since. */}
        <Stack onChange={test.reset}>
          <NativeSelect
            label="Kind"
            data={KINDS.map((value) => ({ value, label: kinds[value].name }))}
            value={kind}
            onChange={(event) => setKind(KINDS[event.currentTarget.selectedIndex] ?? kind)}
            data-autofocus
          />
          <ServerFields kind={kind} directory={directory} />
          <SearchFields kind={kind} directory={directory} />
          <RoleFields directory={directory} />
        </Stack>
        {test.data && <TestResult result={test.data} />}
      </Form>
    </Dialog>
  );
}
