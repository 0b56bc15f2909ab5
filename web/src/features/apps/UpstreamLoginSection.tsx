import type { App } from "@/api/types";
import { EditForm } from "@/components/EditForm";
import type { FormValues } from "@/components/formValues";
import { Section } from "@/components/Section";
import { StoredSecretField } from "@/components/StoredSecretField";
import { TextField, verbatim } from "@/components/TextField";
import { useToast } from "@/components/Toasts";
import { forgetSecrets } from "./SecretFields";
import { useUpdateApp } from "./useUpdateApp";

export function UpstreamLoginSection({ app }: { app: App }) {
  const update = useUpdateApp(app);
  const toast = useToast();

  async function save(values: FormValues, form: HTMLFormElement) {
    const saved = await update({
      upstream_auth: { username: values.text("username"), password: values.exact("password") },
    });
    forgetSecrets(form);
    toast.done(saved.upstream_auth ? "Login saved." : "The app now gets no login from Stagedoor.");
  }

  return (
    <Section
      title="The app’s own login"
      lead="If the app asks for a Basic password, Stagedoor can fill it in for everyone who may enter."
    >
      <EditForm key={app.upstream_auth?.username} submitLabel="Save login" onSubmit={save}>
        <TextField
          name="username"
          label="Username"
          description="Leave both empty for none."
          defaultValue={app.upstream_auth?.username}
          {...verbatim}
        />
        <StoredSecretField name="password" label="Password" stored={app.upstream_auth?.stored} />
      </EditForm>
    </Section>
  );
}
