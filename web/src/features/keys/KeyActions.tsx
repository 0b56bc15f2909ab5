import { $api, byId } from "@/api/client";
import type { Schemas } from "@/api/types";
import { RowMenu } from "@/components/RowMenu";
import { confirmedAction, renameAction } from "@/components/rowActions";
import { useToast } from "@/components/Toasts";

export function KeyActions({ apiKey: { id, name, disabled } }: { apiKey: Schemas["Key"] }) {
  const update = $api.useMutation("put", "/api/keys/{id}");
  const remove = $api.useMutation("delete", "/api/keys/{id}");
  const toast = useToast();
  const change = (body: Schemas["UpdateKeyRequest"]) => update.mutateAsync({ ...byId(id), body });
  return (
    <RowMenu
      name={name}
      actions={[
        renameAction(name, (name) => change({ name })),
        {
          label: disabled ? "Enable" : "Disable",
          run: () =>
            toast.report(change({ disabled: !disabled }), `${name} is ${disabled ? "enabled" : "disabled"}.`),
        },
        confirmedAction("Delete", {
          title: `Delete ${name}?`,
          consequence:
            "Whatever uses this key stops working at once. To stop it only for a while, disable it instead.",
          confirmLabel: "Delete key",
          onConfirm: () => remove.mutateAsync(byId(id)),
        }),
      ]}
    />
  );
}
