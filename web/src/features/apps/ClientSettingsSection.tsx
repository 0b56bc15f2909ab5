import { Alert } from "@mantine/core";
import { EditForm } from "@/components/EditForm";
import type { FormValues } from "@/components/formValues";
import { LinesField } from "@/components/LinesField";
import { Section } from "@/components/Section";
import { TextField, verbatim } from "@/components/TextField";
import { useToast } from "@/components/Toasts";
import { GrantFields, PublicClientField, readClient } from "./ClientFields";
import type { ClientProps } from "./clientProps";
import { useUpdateApp } from "./useUpdateApp";

export function ClientSettingsSection({ app, client }: Omit<ClientProps, "status">) {
  const update = useUpdateApp(app);
  const toast = useToast();

  async function save(values: FormValues) {
    await update({
      oidc: {
        ...readClient(values),
        post_logout_redirect_uris: values.list("oidc.post_logout_redirect_uris", "\n"),
        backchannel_logout_uri: values.text("oidc.backchannel_logout_uri"),
      },
    });
    toast.done("Client saved.");
  }

  return (
    <Section title="Client settings" lead="Stagedoor sends people to these addresses, and to no others.">
      <EditForm key={JSON.stringify(client)} submitLabel="Save client" onSubmit={save}>
        <GrantFields client={client} />
        <LinesField
          name="oidc.post_logout_redirect_uris"
          label="Post-logout redirect URIs (optional)"
          description="Where people may return after signing out. One on each line."
          lines={client.post_logout_redirect_uris}
          rows={2}
        />
        <TextField
          name="oidc.backchannel_logout_uri"
          label="Back-channel logout URI (optional)"
          description="Where Stagedoor tells the app that someone has signed out or lost access."
          inputMode="url"
          defaultValue={client.backchannel_logout_uri}
          {...verbatim}
        />
        {!client.backchannel_logout_uri && (
          <Alert role="note" title="This app keeps its own session">
            With no back channel, someone who signs out or is disabled here may stay signed in there until the
            app asks again.
            {app.url &&
              " If the app is also behind the gate, that keeps them out at once, but the next person in their browser finds that session."}
          </Alert>
        )}
        <PublicClientField client={client} />
      </EditForm>
    </Section>
  );
}
