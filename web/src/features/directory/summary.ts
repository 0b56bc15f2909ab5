import type { Schemas } from "@/api/types";
import { count } from "@/format/count";

type Counts = Pick<
  Schemas["SyncReport"],
  "dry_run" | "people" | "added" | "updated" | "disabled" | "enabled"
>;

/** "Found 12 people. Accounts here: 2 added, 1 disabled." */
export function summarise(report: Counts): string {
  const changes = (["added", "updated", "disabled", "enabled"] as const)
    .filter((change) => report[change] > 0)
    .map((change) => `${report[change].toLocaleString("en")} ${report.dry_run ? "would be " : ""}${change}`);
  const none = report.dry_run ? "Nobody would be changed" : "Nobody was changed";
  const outcome = changes.length > 0 ? `Accounts here: ${changes.join(", ")}` : none;
  return `Found ${count(report.people, "person", "people")}. ${outcome}.`;
}
