import { Alert, Checkbox } from "@mantine/core";
import { useState } from "react";
import type { App } from "@/api/types";
import { EditForm } from "@/components/EditForm";
import type { FormValues } from "@/components/formValues";
import { Section } from "@/components/Section";
import { Time } from "@/components/Time";
import { useToast } from "@/components/Toasts";
import { AddressFields, readAddress } from "./AddressFields";
import { mayBeClientOnly } from "./clientOnly";
import { PresetField, usePresets } from "./PresetField";
import { useUpdateApp } from "./useUpdateApp";

export function DetailsSection({ app }: { app: App }) {
  const update = useUpdateApp(app);
  const toast = useToast();
  const [preset, setPreset] = useState<string>();
  const admitsPrograms = usePresets().find(({ id }) => id === preset)?.oauth_access;

  async function save(values: FormValues) {
    await update({
      ...(app.from_flags ? { name: values.text("name") } : readAddress(values)),
      ...(app.url
        ? {
            preset,
            audit_writes: values.checked("audit_writes"),
            pass_preflight: values.checked("pass_preflight"),
          }
        : {}),
    });
    setPreset(undefined);
    toast.done("Details saved.");
  }

  return (
    <Section
      title="Details"
      lead={
        <>
          Added <Time at={app.created_at} /> by {app.created_by}.
        </>
      }
    >
      <EditForm
        key={[app.name, app.url, app.audit_writes, app.pass_preflight].join()}
        submitLabel="Save details"
        onSubmit={save}
      >
        <AddressFields app={app} optional={mayBeClientOnly(app)} />
        {app.url && (
          <>
            <PresetField value={preset ?? app.preset} onChange={setPreset} client={app.oidc !== undefined} />
            {preset !== undefined && preset !== app.preset && (
              <Alert color="yellow" role="note">
                Saving changes what counts as reading, under Access, and may add headers, under Upstream.
                Headers stay until you remove them, and rule out forward-auth.
                {admitsPrograms && !app.oauth_access && " It also turns on access for programs."}
              </Alert>
            )}
            <Checkbox
              name="audit_writes"
              label="Record writes in the audit log"
              description="Who, with which key, the method and the path. Never the query or the body."
              defaultChecked={app.audit_writes}
            />
            <Checkbox
              name="pass_preflight"
              label="Pass CORS preflights to the app"
              description="For an app that does its own CORS."
              defaultChecked={app.pass_preflight}
            />
          </>
        )}
      </EditForm>
    </Section>
  );
}
