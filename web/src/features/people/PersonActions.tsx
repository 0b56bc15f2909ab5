import { $api, byId } from "@/api/client";
import type { User } from "@/api/types";
import { RowMenu } from "@/components/RowMenu";
import { confirmedAction } from "@/components/rowActions";
import { useToast } from "@/components/Toasts";
import { nameOf } from "@/format/person";
import { useMe, useOptions } from "@/session/context";
import { EditPersonDialog } from "./EditPersonDialog";
import { EndSessionsDialog } from "./EndSessionsDialog";
import { InvitationDialog, takesInvitation } from "./InvitationLink";
import { useCanInvite } from "./InviteButton";
import { ResetAccessDialog } from "./ResetAccessDialog";
import { ResetPasswordDialog } from "./ResetPasswordDialog";
import { useOwnSessionWarning } from "./useOwnSessionWarning";
import { useReleaseAction } from "./useReleaseAction";

interface Props {
  person: User;
  /** Given on the person's own page, which has to be left. */
  onDeleted?: () => unknown;
}

export function PersonActions({ person, onDeleted }: Props) {
  const update = $api.useMutation("put", "/api/users/{id}");
  const unlock = $api.useMutation("post", "/api/users/{id}/unlock");
  const remove = $api.useMutation("delete", "/api/users/{id}");
  const invite = $api.useMutation("post", "/api/users/{id}/invite");
  const resetFactors = $api.useMutation("post", "/api/users/{id}/reset-factors");
  const canInvite = useCanInvite(person);
  const ownSessions = useOwnSessionWarning();
  const release = useReleaseAction(person);
  const syncing = useOptions().directory && person.source === "directory";
  const toast = useToast();
  const name = nameOf(person);
  const target = byId(person.id);
  // Resetting one's own password would end this session before the new one could be read.
  const isMe = useMe().id === person.id;

  return (
    <RowMenu
      name={name}
      labelled={Boolean(onDeleted)}
      actions={[
        { label: "Edit", dialog: (close) => <EditPersonDialog person={person} onClose={close} /> },
        {
          label: "Reset password",
          hidden: isMe || person.source === "directory",
          dialog: (close) => <ResetPasswordDialog person={person} onClose={close} />,
        },
        {
          label: "Make an invitation link",
          hidden: isMe || !takesInvitation(person),
          dialog: (close) => <InvitationDialog person={person} onClose={close} />,
        },
        {
          label: "Email an invitation",
          hidden: isMe || !canInvite,
          run: () => toast.report(invite.mutateAsync(target), `An invitation went to ${person.email}.`),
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
              person.active
                ? `${name} is disabled and signed out.${ownSessions}`
                : syncing && person.disabled_by_sync
                  ? `${name} is enabled, but the next sync undoes that unless the directory has them back.`
                  : person.expired
                    ? `${name} is enabled, but has expired. Edit their last day.`
                    : `${name} can sign in again.`,
            ),
        },
        release,
        confirmedAction("Reset second factors", {
          hidden: !person.has_second_factor,
          title: `Reset the second factors of ${name}?`,
          consequence:
            "Their authenticator app, recovery codes and passkeys stop working, and they are signed out. Be sure that it is really they who asked.",
          confirmLabel: "Reset second factors",
          onConfirm: () => resetFactors.mutateAsync(target),
        }),
        {
          label: "Reset all access",
          hidden: isMe,
          danger: true,
          dialog: (close) => <ResetAccessDialog person={person} onClose={close} />,
        },
        confirmedAction("Delete", {
          hidden: isMe,
          title: `Delete ${name}?`,
          consequence: `Their account, sessions and API keys go for good; the audit log keeps what they did. ${syncing ? "While they are active in the directory, the next sync brings them back with a new account. To keep them out, disable them instead." : "To keep them out only for a while, disable them instead."}`,
          confirmLabel: "Delete person",
          onConfirm: () => remove.mutateAsync(target).then(onDeleted),
        }),
      ]}
    />
  );
}
