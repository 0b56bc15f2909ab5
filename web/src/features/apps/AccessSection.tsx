import { Text, Textarea } from "@mantine/core";
import type { App } from "@/api/types";
import { Form, useFieldProblem } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { Section } from "@/components/Section";
import { verbatim } from "@/components/TextField";
import { useToast } from "@/components/Toasts";
import { AudienceFields, readAudience } from "./AudienceFields";
import { useUpdateApp } from "./useUpdateApp";

export function AccessSection({ app }: { app: App }) {
  const update = useUpdateApp(app);
  const toast = useToast();

  async function save(values: FormValues) {
    await update({ ...readAudience(values), public_paths: values.list("public_paths", "\n") });
    toast.done("Access saved.");
  }

  return (
    <Section
      title="Who may enter"
      lead="Public paths need no sign-in. Everything else needs this role and group."
    >
      {/* Keyed so that it never saves stale values over a change made elsewhere. */}
      <Form
        key={JSON.stringify([app.min_role, app.groups, app.public_paths])}
        submitLabel="Save access"
        onSubmit={save}
      >
        <AudienceFields current={app} />
        <PublicPathsField paths={app.public_paths} />
        {app.flag_public_paths.length > 0 && (
          <Text size="sm" c="dimmed">
            Also public, by <code>--public-path</code>: {app.flag_public_paths.join(", ")}
          </Text>
        )}
      </Form>
    </Section>
  );
}

function PublicPathsField({ paths }: { paths: string[] }) {
  return (
    <Textarea
      name="public_paths"
      label="Public paths"
      description="One on each line: /health is that path alone, /static/* is all beneath it."
      rows={3}
      resize="vertical"
      defaultValue={paths.join("\n")}
      error={useFieldProblem("public_paths")}
      {...verbatim}
    />
  );
}
