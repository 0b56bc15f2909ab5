import { $api, byId } from "@/api/client";
import type { Schemas } from "@/api/types";
import { RowMenu } from "@/components/RowMenu";
import { confirmedAction } from "@/components/rowActions";
import { useToast } from "@/components/Toasts";
import { count } from "@/format/count";
import { ProviderDialog } from "./ProviderDialog";

export function ProviderActions({
  provider,
  callbackUrl,
}: {
  provider: Schemas["Provider"];
  callbackUrl: string;
}) {
  const update = $api.useMutation("put", "/api/providers/{id}");
  const remove = $api.useMutation("delete", "/api/providers/{id}");
  const toast = useToast();
  const { id, label, enabled, recheck_days } = provider;
  const pausing =
    recheck_days > 0 ? `, but accounts that came from it pause within ${count(recheck_days, "day")}` : "";
  return (
    <RowMenu
      name={label}
      actions={[
        {
          label: "Edit",
          dialog: (close) => <ProviderDialog provider={provider} callbackUrl={callbackUrl} onClose={close} />,
        },
        {
          label: enabled ? "Turn off" : "Turn on",
          run: () =>
            toast.report(
              update.mutateAsync({ ...byId(id), body: { enabled: !enabled } }),
              enabled ? `${label} is off. Those already signed in stay so${pausing}.` : `${label} is on.`,
            ),
        },
        confirmedAction("Delete", {
          title: `Delete ${label}?`,
          consequence:
            "Everyone’s link to it goes too, and they leave the groups that it gave. Whoever is paused is disabled, and whoever has no other way in will need a password reset.",
          confirmLabel: "Delete provider",
          onConfirm: () => remove.mutateAsync(byId(id)),
        }),
      ]}
    />
  );
}
