const reasons = new Map([
  ["sign_in", "Not signed in"],
  ["role", "Role too low"],
  ["group", "Not in the group"],
  ["network", "Outside the networks"],
  ["second_factor", "No second factor"],
  ["read_only", "Read-only"],
  ["other_app", "Key is for another app"],
  ["damaged", "App’s settings are damaged"],
  ["disabled", "Account disabled"],
  ["expired", "Account expired"],
  ["pending_role", "Promotion waits"],
  ["paused", "Account paused"],
  ["password_change_required", "Has yet to choose a password"],
  ["factor_enrolment_required", "Has yet to set up a second factor"],
  ["csrf", "Sent from another site"],
  ["invalid_token", "Session or key not accepted"],
]);

/** The gate's reason for a refusal, in a few words. */
export function reasonLabel(reason: string): string {
  return reasons.get(reason) ?? reason.replaceAll("_", " ");
}
