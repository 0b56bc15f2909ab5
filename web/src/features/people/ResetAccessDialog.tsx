import { List, Text } from "@mantine/core";
import { $api, byId } from "@/api/client";
import type { User } from "@/api/types";
import { Dialog } from "@/components/Dialog";
import { Form } from "@/components/Form";
import { nameOf } from "@/format/person";
import { TemporaryPasswordDialog } from "./TemporaryPasswordDialog";

export function ResetAccessDialog({ person, onClose }: { person: User; onClose: () => void }) {
  const reset = $api.useMutation("post", "/api/users/{id}/reset-access");
  if (reset.data)
    return (
      <TemporaryPasswordDialog person={person} password={reset.data.temporary_password} onClose={onClose} />
    );
  return (
    <Dialog title={`Reset all access of ${nameOf(person)}?`} onClose={onClose}>
      <Form
        submitLabel="Reset all access"
        danger
        onSubmit={() => reset.mutateAsync(byId(person.id))}
        onCancel={onClose}
      >
        <Text size="sm">Do this if someone else may have used the account. It removes their:</Text>
        <List size="sm" listStyleType="disc">
          <List.Item>password, authenticator app, recovery codes and passkeys</List.Item>
          <List.Item>linked accounts, and links that were mailed to them</List.Item>
          <List.Item>email address, if it was set from their own account</List.Item>
          <List.Item>sessions and API keys</List.Item>
        </List>
        <Text size="sm">Their role and groups stay. You get a temporary password to pass on.</Text>
      </Form>
    </Dialog>
  );
}
