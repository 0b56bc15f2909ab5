import type { App } from "@/api/types";
import { EditForm } from "@/components/EditForm";
import type { FormValues } from "@/components/formValues";
import { LinesField } from "@/components/LinesField";
import { Section } from "@/components/Section";
import { TextField, verbatim } from "@/components/TextField";
import { useToast } from "@/components/Toasts";
import { UpstreamField } from "./AddressFields";
import { HostField, readHost } from "./HostField";
import { forgetSecrets, readSecrets, SecretFields } from "./SecretFields";
import { useUpdateApp } from "./useUpdateApp";

export function UpstreamSection({ app }: { app: App }) {
  const update = useUpdateApp(app);
  const toast = useToast();
  const usesTls =
    Boolean(app.upstream_fingerprint || app.upstream_ca) ||
    [app, ...app.routes].some(({ upstream }) => upstream.startsWith("https:"));

  async function save(values: FormValues, form: HTMLFormElement) {
    const trust = {
      upstream_fingerprint: values.text("upstream_fingerprint"),
      upstream_ca: values.text("upstream_ca"),
    };
    await update({
      upstream: app.from_flags ? undefined : values.text("upstream"),
      ...readHost(values),
      ...(usesTls && trust),
      ...readSecrets(app, values),
    });
    forgetSecrets(form);
    toast.done("Saved.");
  }

  return (
    <Section
      title="Upstream"
      lead={`How the built-in proxy reaches the app. With no upstream, nothing on this tab applies${app.oauth_access ? " but the host name" : ""}.`}
    >
      <EditForm
        key={[app.upstream, app.upstream_host, app.upstream_fingerprint, app.upstream_ca].join()}
        submitLabel="Save"
        onSubmit={save}
      >
        <UpstreamField app={app} />
        <HostField app={app} description="Jupyter, Vite and others answer only to their own." />
        {usesTls && (
          <>
            <TextField
              name="upstream_fingerprint"
              label="Trust this certificate (optional)"
              description="Its SHA-256 fingerprint. Its name and dates then do not matter."
              defaultValue={app.upstream_fingerprint}
              {...verbatim}
            />
            <LinesField
              name="upstream_ca"
              label="Trust this authority (optional)"
              description="Its certificate in PEM. With neither, this machine’s authorities are trusted."
              placeholder="-----BEGIN CERTIFICATE-----"
              lines={[app.upstream_ca]}
            />
          </>
        )}
        <SecretFields app={app} when="Only if you change the upstream, or what is trusted." />
      </EditForm>
    </Section>
  );
}
