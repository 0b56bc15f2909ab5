import type { operations } from "@/api/schema.gen";
import type { FormValues } from "@/components/formValues";

export type Filters = NonNullable<operations["exportAudit"]["parameters"]["query"]>;

/** The form's days are the reader's own, and both count in full; the API's `to` is an exclusive moment. */
export function readFilters(values: FormValues): Filters {
  return {
    action: values.optional("action"),
    outcome: values.oneOf("outcome", ["success", "failure"]),
    actor: values.optional("actor"),
    target: values.optional("target"),
    from: midnight(values.text("from"), 0),
    to: midnight(values.text("to"), 1),
  };
}

function midnight(day: string, daysLater: number): string | undefined {
  const date = new Date(`${day}T00:00`);
  date.setDate(date.getDate() + daysLater);
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString();
}

export function toQueryString(filters: Filters): string {
  return new URLSearchParams(Object.entries(filters).filter(([, value]) => value)).toString();
}
