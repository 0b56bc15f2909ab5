import { Alert, Group, Text } from "@mantine/core";
import { $api } from "@/api/client";
import type { App, Schemas } from "@/api/types";
import { ConfirmDialog } from "@/components/ConfirmDialog";
import { Dialog } from "@/components/Dialog";
import { DialogButton } from "@/components/DialogButton";
import { Form } from "@/components/Form";
import { useToast } from "@/components/Toasts";
import { useUpdateApp } from "./useUpdateApp";

interface Props {
  app: App;
  seen: Schemas["Observation"];
}

/** The ways to let in a request that came with no sign-in. */
export function StrangerCures({ app, seen }: Props) {
  const update = useUpdateApp(app);
  const toast = useToast();
  const { path, ip_address: address } = seen;
  // Strangers choose these paths, and as a pattern this one would open far more than itself.
  if (path.includes("*")) return <Text size="sm">Give it an API key, if it is yours.</Text>;

  async function makePublic() {
    await update({ public_paths: [...app.public_paths, path] });
    toast.done(`${path} is now public.`);
  }

  return (
    <Group gap="xs">
      {address && seen.address_known && (
        <DialogButton label="Exempt this address" variant="default" size="xs">
          {(close) => <ExemptDialog app={app} seen={seen} address={address} onClose={close} />}
        </DialogButton>
      )}
      <DialogButton label="Make public" variant="default" size="xs">
        {(close) => (
          <ConfirmDialog
            title={`Make ${path} public?`}
            consequence={`Anyone who can reach ${app.name} gets to this path without signing in, from anywhere and by any method. No rule applies to it. For a script of your own, an API key is safer.`}
            confirmLabel="Make it public"
            onConfirm={makePublic}
            onClose={close}
          />
        )}
      </DialogButton>
    </Group>
  );
}

function ExemptDialog({ app, seen, address, onClose }: Props & { address: string; onClose: () => void }) {
  const update = useUpdateApp(app);
  const toast = useToast();
  const { method, path } = seen;
  const network = `${address}/${address.includes(":") ? 128 : 32}`;
  const review = $api.useQuery("get", "/api/networks/review", { params: { query: { networks: network } } });

  async function exempt() {
    await update({ exemptions: [...app.exemptions, { path, methods: [method], networks: [network] }] });
    toast.done(`${address} now reaches ${path}.`);
    onClose();
  }

  return (
    <Dialog title={`Exempt ${address}?`} onClose={onClose}>
      <Form submitLabel="Add exemption" danger onCancel={onClose} onSubmit={exempt}>
        <Text size="sm">
          Every machine at this address can send {method} {path} without signing in, and no rule applies to
          that. Everyone else still has to sign in.
        </Text>
        {review.data?.warnings.map((warning) => (
          <Alert key={warning} color="yellow" role="note" p="xs">
            {warning}
          </Alert>
        ))}
      </Form>
    </Dialog>
  );
}
