import { $api, byId } from "@/api/client";
import type { User } from "@/api/types";
import type { RowAction } from "@/components/RowMenu";
import { confirmedAction } from "@/components/rowActions";
import { useToast } from "@/components/Toasts";
import { nameOf } from "@/format/person";
import { useSourceName } from "@/session/sources";

/** Makes a local account of one that came from the directory or a provider. */
export function useReleaseAction(person: User): RowAction {
  const release = $api.useMutation("post", "/api/users/{id}/release");
  const source = useSourceName()(person.source);
  const toast = useToast();
  const name = nameOf(person);
  const fromDirectory = person.source === "directory";
  const done = `${name} has a local account now.${fromDirectory ? " Give them a password with Reset password." : ""}`;
  return confirmedAction("Release", {
    hidden: person.source === "local",
    title: `Release ${name} from ${source}?`,
    consequence: fromDirectory
      ? "Their account becomes a local one, and keeps its role and groups. The directory no longer updates it, or disables it when they leave. Their directory password stops working, so they will need one here. This cannot be undone."
      : `Their account becomes a local one, and any pause ends. They can still sign in with ${source}, but nothing checks any more that they still belong there. This cannot be undone.`,
    confirmLabel: "Release",
    onConfirm: () => release.mutateAsync(byId(person.id)).then(() => toast.done(done)),
  });
}
