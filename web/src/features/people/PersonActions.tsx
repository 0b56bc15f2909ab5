import { $api, byId } from "@/api/client";
import type { User } from "@/api/types";
import { ConfirmDialog } from "@/components/ConfirmDialog";
import { RowMenu } from "@/components/RowMenu";
import { useToast } from "@/components/Toasts";
import { nameOf } from "@/format/person";
import { useMe } from "@/session/context";
import { EditPersonDialog } from "./EditPersonDialog";
import { EndSessionsDialog } from "./EndSessionsDialog";
import { ResetPasswordDialog } from "./ResetPasswordDialog";

export function PersonActions({ person }: { person: User }) {
  const update = $api.useMutation("put", "/api/users/{id}");
  const unlock = $api.useMutation("post", "/api/users/{id}/unlock");
  const remove = $api.useMutation("delete", "/api/users/{id}");
  const toast = useToast();
  const name = nameOf(person);
  const target = byId(person.id);
  // Resetting one's own password would end this session before the new one could be read.
  const isMe = useMe().id === person.id;

  return (
    <RowMenu
      name={name}
      actions={[
        { label: "Edit", dialog: (close) => <EditPersonDialog person={person} onClose={close} /> },
        {
          label: "Reset password",
          hidden: isMe,
          dialog: (close) => <ResetPasswordDialog person={person} onClose={close} />,
        },
        {
          label: "Unlock",
          hidden: !person.locked,
          run: () => toast.report(unlock.mutateAsync(target), `${name} is unlocked.`),
        },
        { label: "End sessions", dialog: (close) => <EndSessionsDialog person={person} onClose={close} /> },
        {
          label: person.active ? "Disable" : "Enable",
          hidden: isMe,
          run: () =>
            toast.report(
              update.mutateAsync({ ...target, body: { active: !person.active } }),
              person.active ? `${name} is disabled and signed out.` : `${name} can sign in again.`,
            ),
        },
        {
          label: "Delete",
          danger: true,
          hidden: isMe,
          dialog: (close) => (
            <ConfirmDialog
              title={`Delete ${name}?`}
              consequence="Their account, sessions and API keys go for good; the audit log keeps what they did. To keep them out only for a while, disable them instead."
              confirmLabel="Delete person"
              onConfirm={() => remove.mutateAsync(target)}
              onClose={close}
            />
          ),
        },
      ]}
    />
  );
}
