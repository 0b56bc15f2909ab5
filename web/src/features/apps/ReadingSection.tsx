import type { App } from "@/api/types";
import { EditForm } from "@/components/EditForm";
import type { FormValues } from "@/components/formValues";
import { LinesField } from "@/components/LinesField";
import { Section } from "@/components/Section";
import { TextField, verbatim } from "@/components/TextField";
import { useToast } from "@/components/Toasts";
import { readMethods } from "./MethodsField";
import { useUpdateApp } from "./useUpdateApp";

export function ReadingSection({ app }: { app: App }) {
  const update = useUpdateApp(app);
  const toast = useToast();

  async function save(values: FormValues) {
    await update({
      read_methods: readMethods(values, "read_methods"),
      read_paths: values.list("read_paths", "\n"),
    });
    toast.done("Reading saved.");
  }

  return (
    <Section
      title="What counts as reading"
      lead="Read-only people and keys get GET, HEAD and OPTIONS, and these. Rules for GET cover them too."
    >
      <EditForm
        key={JSON.stringify([app.read_methods, app.read_paths])}
        submitLabel="Save reading"
        onSubmit={save}
      >
        <TextField
          name="read_methods"
          label="Further methods"
          description="Such as PROPFIND, REPORT for WebDAV."
          defaultValue={app.read_methods.join(", ")}
          {...verbatim}
        />
        <LinesField
          name="read_paths"
          label="Paths where a POST only reads"
          description="One on each line: /api/v1/query, /search/*, or */git-upload-pack by its ending."
          lines={app.read_paths}
        />
      </EditForm>
    </Section>
  );
}
