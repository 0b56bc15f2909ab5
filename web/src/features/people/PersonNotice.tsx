import { Alert, Group } from "@mantine/core";
import type { ReactNode } from "react";
import { $api, byId } from "@/api/client";
import type { User } from "@/api/types";
import { ActionButton } from "@/components/ActionButton";
import { DialogButton } from "@/components/DialogButton";
import { fullTime } from "@/format/time";
import { useSourceName } from "@/session/sources";
import { EditPersonDialog } from "./EditPersonDialog";

/** What keeps someone out of everything, with the way back. */
export function PersonNotice({ person }: { person: User }) {
  const update = $api.useMutation("put", "/api/users/{id}");
  const unlock = $api.useMutation("post", "/api/users/{id}/unlock");
  const sourceName = useSourceName();
  const notice = (text: string, cure?: ReactNode) => (
    <Alert role="note" color="yellow">
      <Group justify="space-between">
        {text}
        {cure}
      </Group>
    </Alert>
  );

  if (!person.active) {
    if (person.disabled_by_sync)
      return notice("The directory disabled this account, and enables it once they are back there.");
    return notice(
      "This account is disabled, so nothing of theirs works.",
      <ActionButton
        size="xs"
        action={() => update.mutateAsync({ ...byId(person.id), body: { active: true } })}
      >
        Enable
      </ActionButton>,
    );
  }
  if (person.expired && person.expires_at) {
    return notice(
      `This account expired on ${fullTime(person.expires_at)}, so nothing of theirs works.`,
      <DialogButton label="Change the last day" variant="default" size="xs">
        {(close) => <EditPersonDialog person={person} onClose={close} />}
      </DialogButton>,
    );
  }
  if (person.paused)
    return notice(`Nothing of theirs works until they sign in with ${sourceName(person.source)}.`);
  if (!person.locked) return null;
  return notice(
    "After too many wrong attempts, their password or codes are not tried for up to 15 minutes.",
    <ActionButton size="xs" action={() => unlock.mutateAsync(byId(person.id))}>
      Unlock
    </ActionButton>,
  );
}
