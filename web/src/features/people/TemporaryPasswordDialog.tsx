import { Text } from "@mantine/core";
import type { ReactNode } from "react";
import { $api, byId } from "@/api/client";
import type { User } from "@/api/types";
import { ActionButton } from "@/components/ActionButton";
import { Copyable } from "@/components/Copyable";
import { SecretDialog } from "@/components/SecretDialog";
import { nameOf } from "@/format/person";
import { InvitationMessage, takesInvitation } from "./InvitationLink";
import { InviteButton } from "./InviteButton";

interface Props {
  person: User;
  password: string;
  /** What else to know after a reset. */
  children?: ReactNode;
  onClose: () => void;
}

export function TemporaryPasswordDialog({ person, password, children, onClose }: Props) {
  const invite = $api.useMutation("post", "/api/users/{id}/invitation");
  return (
    <SecretDialog title={`Pass this on to ${nameOf(person)}`} onClose={onClose}>
      <Text size="sm">
        They sign in as <b>{person.username}</b> with this password, then choose their own. It works for 7
        days, and is not shown again.
      </Text>
      <Copyable label="Temporary password" text={password} secret />
      {children}
      {invite.data ? (
        <InvitationMessage invitation={invite.data} />
      ) : (
        takesInvitation(person) && (
          <ActionButton action={() => invite.mutateAsync(byId(person.id))}>
            Make an invitation link instead
          </ActionButton>
        )
      )}
      <InviteButton person={person} />
    </SecretDialog>
  );
}
