import type { Schemas } from "@/api/types";
import { ConfirmButton } from "@/components/ConfirmButton";
import { count } from "@/format/count";
import { useSync } from "./useSync";

const NAMED = 20;

/** Confirms the number that is shown, so that the server refuses if more have gone missing since. */
export function DisableMissing({ report: { waiting, changes } }: { report: Schemas["SyncReport"] }) {
  const sync = useSync();
  const people = count(waiting, "person", "people");
  const names = changes
    .filter(({ action }) => action === "wait")
    .slice(0, NAMED)
    .map(({ username }) => username);
  const rest = waiting > names.length ? ` and ${count(waiting - names.length, "other")}` : "";
  return (
    <ConfirmButton
      label={`Disable ${people}`}
      variant="default"
      title={`Disable ${people}?`}
      consequence={`This is for ${names.join(", ")}${rest}. They are signed out, and their keys stop working. A later sync enables anyone who is found again.`}
      confirmLabel="They have left"
      onConfirm={() => sync.run({ disable_missing: waiting })}
    />
  );
}
