import { Group, Text } from "@mantine/core";
import { useState } from "react";
import { $api, byId } from "@/api/client";
import type { App } from "@/api/types";
import { ConfirmButton } from "@/components/ConfirmButton";
import { Dialog } from "@/components/Dialog";
import { DialogButton } from "@/components/DialogButton";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { Section } from "@/components/Section";
import { useToast } from "@/components/Toasts";
import { useSearchParam } from "@/components/useSearchState";
import { ClientPresetField, GrantFields, PublicClientField, readClient } from "./ClientFields";
import { useClientSecret } from "./clientSecret";
import { useUpdateApp } from "./useUpdateApp";

/** Turns OpenID Connect on or off for an app that has an address. */
export function ClientSwitchSection({ app }: { app: App }) {
  const update = useUpdateApp(app);
  const { renew } = useClientSecret(app);
  const remove = $api.useMutation("delete", "/api/apps/{id}/oidc");
  const toast = useToast();
  const [, openTab] = useSearchParam("tab");

  async function turnOn(values: FormValues, preset: string) {
    const { oidc } = await update({ oidc: readClient(values, preset) });
    if (!oidc?.public) await renew().catch(toast.failed);
    // That is where the secret is shown.
    openTab("openid");
  }

  return (
    <Section
      title="OpenID Connect"
      lead="An app with a login of its own can sign people in through Stagedoor, behind the gate or not."
    >
      <Text size="sm">{app.oidc ? "It is on. Its settings are under OpenID." : "It is off."}</Text>
      <Group>
        {app.oidc ? (
          <ConfirmButton
            label="Turn off OpenID Connect"
            variant="default"
            title={`Turn off OpenID Connect for ${app.name}?`}
            consequence="Its tokens end, its secret and redirect URIs are forgotten, and nobody can sign in to it this way. The gate stays as it is."
            confirmLabel="Turn off"
            onConfirm={() => remove.mutateAsync(byId(app.id))}
          />
        ) : (
          <DialogButton label="Turn on OpenID Connect" variant="default">
            {(close) => <TurnOnDialog app={app} onTurnOn={turnOn} onClose={close} />}
          </DialogButton>
        )}
      </Group>
    </Section>
  );
}

interface DialogProps {
  app: App;
  onTurnOn: (values: FormValues, preset: string) => Promise<unknown>;
  onClose: () => void;
}

function TurnOnDialog({ app, onTurnOn, onClose }: DialogProps) {
  const [preset, setPreset] = useState("");
  return (
    <Dialog title="Turn on OpenID Connect" onClose={onClose}>
      <Form submitLabel="Turn on" onCancel={onClose} onSubmit={(values) => onTurnOn(values, preset)}>
        <ClientPresetField value={preset} onChange={setPreset} />
        {!preset && (
          <>
            <GrantFields />
            <PublicClientField />
          </>
        )}
        {app.min_role === "readonly" && (
          <Text size="sm">
            This app admits read-only people, and only the gate can keep them from writing. To leave them out,
            raise the role under Access.
          </Text>
        )}
      </Form>
    </Dialog>
  );
}
