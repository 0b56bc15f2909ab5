import type { operations } from "@/api/schema.gen";

export type Filters = NonNullable<operations["exportAudit"]["parameters"]["query"]>;

/** The form's days are the reader's own, and both count in full; the API's `to` is an exclusive moment. */
export function readFilters(typed: Partial<Record<keyof Filters, string>>): Filters {
  const optional = (name: keyof Filters) => typed[name]?.trim() || undefined;
  return {
    action: optional("action"),
    outcome: (["success", "failure"] as const).find((outcome) => outcome === typed.outcome),
    user_id: optional("user_id"),
    actor: optional("actor"),
    target: optional("target"),
    from: midnight(typed.from ?? "", 0),
    to: midnight(typed.to ?? "", 1),
  };
}

function midnight(day: string, daysLater: number): string | undefined {
  const date = new Date(`${day}T00:00`);
  date.setDate(date.getDate() + daysLater);
  // The API reads no year of five digits.
  return date.getUTCFullYear() <= 9999 ? date.toISOString() : undefined;
}

export function toQueryString(filters: Filters): string {
  return new URLSearchParams(Object.entries(filters).filter(([, value]) => value)).toString();
}
