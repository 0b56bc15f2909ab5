import { Alert, Group } from "@mantine/core";
import { $api, byId } from "@/api/client";
import type { Schemas } from "@/api/types";
import { DataTable } from "@/components/DataTable";
import { Described } from "@/components/Described";
import { DialogButton } from "@/components/DialogButton";
import { RowMenu } from "@/components/RowMenu";
import { confirmedAction, renameAction } from "@/components/rowActions";
import { Section } from "@/components/Section";
import { Time } from "@/components/Time";
import { usePasskeyObstacle } from "@/session/passkeys";
import { AddPasskeyDialog } from "./AddPasskeyDialog";

export function PasskeysSection({ passkeys }: { passkeys: Schemas["Passkey"][] }) {
  const obstacle = usePasskeyObstacle();
  return (
    <Section
      title="Passkeys"
      anchor="factors"
      lead="Sign in with your fingerprint, face or device PIN, with no password and no code."
    >
      <DataTable
        label="Passkeys"
        rows={passkeys}
        rowKey={(passkey) => passkey.id}
        columns={{
          Passkey: (passkey) => <Described name={passkey.name} />,
          Added: (passkey) => <Time at={passkey.created_at} />,
          "Last used": (passkey) => <Time at={passkey.last_used_at} />,
        }}
        actions={(passkey) => <PasskeyActions passkey={passkey} />}
      />
      {obstacle ? (
        <Alert color="gray" role="note">
          {obstacle}
        </Alert>
      ) : (
        <Group>
          <DialogButton label="Add a passkey" variant="default">
            {(close) => <AddPasskeyDialog onClose={close} />}
          </DialogButton>
        </Group>
      )}
    </Section>
  );
}

function PasskeyActions({ passkey: { id, name } }: { passkey: Schemas["Passkey"] }) {
  const rename = $api.useMutation("put", "/api/auth/passkeys/{id}");
  const remove = $api.useMutation("delete", "/api/auth/passkeys/{id}");
  return (
    <RowMenu
      name={name}
      actions={[
        renameAction(name, (name) => rename.mutateAsync({ ...byId(id), body: { name } })),
        confirmedAction("Remove", {
          title: `Remove ${name}?`,
          consequence:
            "It stops working here at once. Delete it from the device as well, or it will still be offered.",
          confirmLabel: "Remove passkey",
          onConfirm: () => remove.mutateAsync(byId(id)),
        }),
      ]}
    />
  );
}
