import { Checkbox, Text } from "@mantine/core";
import { base } from "@/api/base";
import type { App } from "@/api/types";
import { Copyable } from "@/components/Copyable";
import { EditForm } from "@/components/EditForm";
import type { FormValues } from "@/components/formValues";
import { Section } from "@/components/Section";
import { useToast } from "@/components/Toasts";
import { useOptions } from "@/session/context";
import { useUpdateApp } from "./useUpdateApp";

export function SignedIdentitySection({ app }: { app: App }) {
  const update = useUpdateApp(app);
  const toast = useToast();
  const issuer = new URL(useOptions().public_url).origin + base.pathname.slice(0, -1);

  async function save(values: FormValues) {
    const saved = await update({ signed_identity: values.checked("signed_identity") });
    toast.done(
      saved.signed_identity ? "The app now gets Remote-Token." : "The app now gets no Remote-Token.",
    );
  }

  return (
    <Section
      title="Signed identity"
      lead="An app that verifies it is safe even if someone can reach it round the gate."
    >
      <EditForm key={String(app.signed_identity)} submitLabel="Save signed identity" onSubmit={save}>
        <Checkbox
          name="signed_identity"
          label="Send Remote-Token"
          description="A JWT that says who is there, made for this app’s address and good for five minutes."
          defaultChecked={app.signed_identity}
        />
        <Text size="sm" c="dimmed">
          With forward-auth, paste the configuration above again and reload your proxy: an older one does not
          pass the token on.
        </Text>
      </EditForm>
      {app.signed_identity && (
        <>
          <Copyable label="Issuer to expect" text={issuer} />
          <Copyable label="Audience to expect" text={app.url} />
        </>
      )}
    </Section>
  );
}
