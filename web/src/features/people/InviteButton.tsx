import { Alert } from "@mantine/core";
import { $api, byId } from "@/api/client";
import type { User } from "@/api/types";
import { ActionButton } from "@/components/ActionButton";
import { useOptions } from "@/session/context";
import { takesInvitation } from "./InvitationLink";

export function useCanInvite(person: User): boolean {
  return useOptions().email && takesInvitation(person) && person.email !== "" && person.email_confirmed;
}

export function InviteButton({ person }: { person: User }) {
  const invite = $api.useMutation("post", "/api/users/{id}/invite");
  if (!useCanInvite(person)) return null;
  if (invite.isSuccess)
    return <Alert color="green">A link went to {person.email}. It works for three days.</Alert>;
  return (
    <ActionButton action={() => invite.mutateAsync(byId(person.id))}>Email them a link instead</ActionButton>
  );
}
