import { Alert, Code, Text } from "@mantine/core";
import { $api, byId } from "@/api/client";
import type { Schemas, User } from "@/api/types";
import { Copyable } from "@/components/Copyable";
import { Dialog } from "@/components/Dialog";
import { Form } from "@/components/Form";
import { SecretDialog } from "@/components/SecretDialog";
import { nameOf } from "@/format/person";
import { useOptions } from "@/session/context";

export const takesInvitation = (person: User) =>
  person.source !== "directory" && person.active && !person.expired;

export function InvitationMessage({ invitation }: { invitation: Schemas["Invitation"] }) {
  const { public_url, public_url_unset } = useOptions();
  return (
    <>
      <Text size="sm">
        Send this by a chat that only they read. Whoever opens the link first chooses the password. It is not
        shown again.
      </Text>
      <Copyable label="Invitation" text={invitation.message} prose />
      {public_url_unset && (
        <Alert color="yellow" role="note">
          The link leads to <Code>{public_url}</Code>, which works only on the server itself. Start Stagedoor
          with <Code>--public-url</Code>, then make a new one.
        </Alert>
      )}
    </>
  );
}

export function InvitationDialog({ person, onClose }: { person: User; onClose: () => void }) {
  const invite = $api.useMutation("post", "/api/users/{id}/invitation");
  if (invite.data) {
    return (
      <SecretDialog title={`Pass this on to ${nameOf(person)}`} onClose={onClose}>
        <InvitationMessage invitation={invite.data} />
      </SecretDialog>
    );
  }
  return (
    <Dialog title={`Invite ${nameOf(person)}`} onClose={onClose}>
      <Form submitLabel="Make a link" onCancel={onClose} onSubmit={() => invite.mutateAsync(byId(person.id))}>
        <Text size="sm">
          With the link they choose a password{person.last_login_at && ", in place of any that they have"}. It
          works once, for three days, and any earlier invitation stops working.
        </Text>
      </Form>
    </Dialog>
  );
}
