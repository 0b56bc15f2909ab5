import type { Schemas } from "@/api/types";

type Event = Schemas["AuditEvent"];

/** Words for the actions whose names do not say enough. Those for a success must never describe a failure. */
const meanings: Record<string, Partial<Record<Event["outcome"], string>>> = {
  "app.login": {
    success: "Signed in to the app by OpenID Connect",
    failure: "Was not signed in to the app by OpenID Connect",
  },
  "app.logout": { success: "Signed out of the app, on every device" },
  "device.approve": { success: "Signed a device in by its code", failure: "No device was signed in" },
  "device.deny": { success: "Refused a device’s code" },
  "directory.sync": {
    success: "Synced people and groups from the directory",
    failure: "The directory could not be synced",
  },
  "group.map": { success: "Changed whose groups of this name fill the group" },
  "group.skip": { failure: "Some of a provider’s groups were not given to this person" },
  "program.connect": {
    success: "Allowed a program to use the app",
    failure: "A program asked to use the app, and got no access",
  },
  "program.disconnect": { success: "Ended a program’s access to the app" },
  "signing_key.rotate": { success: "Replaced the key that signs tokens for apps" },
  "user.release": { success: "Made a local account of one from the directory or a provider" },
};

export function meaningOf({ action, outcome }: Pick<Event, "action" | "outcome">): string | undefined {
  return meanings[action]?.[outcome];
}
