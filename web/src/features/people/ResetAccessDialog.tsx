import { Alert, Button, List, Text } from "@mantine/core";
import { useState } from "react";
import { $api, byId } from "@/api/client";
import type { User } from "@/api/types";
import { Dialog } from "@/components/Dialog";
import { Form } from "@/components/Form";
import { nameOf } from "@/format/person";
import { isSynced } from "@/session/sources";
import { TemporaryPasswordDialog } from "./TemporaryPasswordDialog";

export function ResetAccessDialog({ person, onClose }: { person: User; onClose: () => void }) {
  const reset = $api.useMutation("post", "/api/users/{id}/reset-access");
  // The list is read again after the reset, which may have removed the address.
  const [email] = useState(person.email);
  const inDirectory = person.source === "directory";
  if (reset.data && !reset.data.temporary_password) {
    return (
      <Dialog title={`Access was reset for ${nameOf(person)}`} onClose={onClose}>
        <Alert color="yellow" title="Their directory password still works">
          Reset it in the directory now: whoever knows it can sign in again. The audit log shows what was done
          with this account.
        </Alert>
        <Button ml="auto" onClick={onClose}>
          Done
        </Button>
      </Dialog>
    );
  }
  if (reset.data) {
    const kept = reset.data.remaining?.some((way) => way.kind === "email");
    return (
      <TemporaryPasswordDialog person={person} password={reset.data.temporary_password} onClose={onClose}>
        <Alert color="yellow" title="Check what was changed">
          {email &&
            (kept
              ? `The email ${email} stays and gets any reset link, so make sure that it is theirs. `
              : `The email ${email} was removed. Enter their own address under Edit. `)}
          The audit log shows what was done with this account.
        </Alert>
      </TemporaryPasswordDialog>
    );
  }
  return (
    <Dialog title={`Reset all access for ${nameOf(person)}?`} onClose={onClose}>
      <Form
        submitLabel="Reset all access"
        danger
        onSubmit={() => reset.mutateAsync(byId(person.id))}
        onCancel={onClose}
      >
        <Text size="sm">Do this if someone else may have used the account. It removes their:</Text>
        <List size="sm" listStyleType="disc">
          <List.Item>{!inDirectory && "password, "}authenticator app, recovery codes and passkeys</List.Item>
          <List.Item>linked accounts, and links that were mailed to them</List.Item>
          {!isSynced(person) && (
            <List.Item>email address{!person.paused && ", if it was set from their own account"}</List.Item>
          )}
          <List.Item>sessions and API keys</List.Item>
        </List>
        {person.paused && (
          <Text size="sm">
            <b>It also ends their pause.</b> If they have left, disable them instead.
          </Text>
        )}
        <Text size="sm">
          Their role and groups stay, except groups that a linked account gave.{" "}
          {inDirectory
            ? "Their password is the directory’s, so reset it there first."
            : "You get a temporary password to pass on."}
        </Text>
      </Form>
    </Dialog>
  );
}
