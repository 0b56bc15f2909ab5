import type { Schemas } from "@/api/types";
import { count } from "@/format/count";

export interface Trouble {
  color: "red" | "yellow";
  title: string;
  /** What it means for people meanwhile. */
  effect: string;
  cause: string;
}

/** Why leavers may still be getting in, if they may. */
export function troubleWith({
  configured,
  has_password,
  last_sync,
}: Schemas["Directory"]): Trouble | undefined {
  if (!configured) return undefined;
  if (!has_password) {
    return {
      color: "red",
      title: "The directory needs its bind password again",
      effect: "Until then its people’s passwords do not work, and nobody who leaves is disabled.",
      cause: "Stagedoor’s secret key was reset, and the password went with it.",
    };
  }
  if (last_sync?.error) {
    return {
      color: "red",
      title: "The last directory sync failed",
      effect: "Until one succeeds, nobody is added, and nobody who leaves is disabled.",
      cause: last_sync.error,
    };
  }
  if (!last_sync?.waiting) return undefined;
  return {
    color: "yellow",
    title: `${count(last_sync.waiting, "person is", "people are")} missing from the directory`,
    effect: "Their sessions and keys keep working until you confirm that they have left.",
    cause: last_sync.waiting_reason,
  };
}
