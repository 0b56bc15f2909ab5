import { $api, byId } from "@/api/client";
import type { User } from "@/api/types";
import { Dialog } from "@/components/Dialog";
import { nameOf } from "@/format/person";
import { RemainingWays } from "./RemainingWays";
import { RevokeForm } from "./RevokeForm";
import { TemporaryPasswordDialog } from "./TemporaryPasswordDialog";

export function ResetPasswordDialog({ person, onClose }: { person: User; onClose: () => void }) {
  const reset = $api.useMutation("post", "/api/users/{id}/password");
  if (reset.data)
    return (
      <TemporaryPasswordDialog person={person} password={reset.data.temporary_password} onClose={onClose}>
        <RemainingWays ways={reset.data.remaining ?? []} />
      </TemporaryPasswordDialog>
    );
  return (
    <Dialog title={`Reset the password of ${nameOf(person)}?`} onClose={onClose}>
      <RevokeForm
        consequence="They are signed out everywhere, and you get a temporary password to pass on."
        submitLabel="Reset password"
        onSubmit={(body) => reset.mutateAsync({ ...byId(person.id), body })}
        onCancel={onClose}
      />
    </Dialog>
  );
}
