import type { User } from "@/api/types";
import type { FormValues } from "@/components/formValues";
import { TextField } from "@/components/TextField";
import { endOf, lastDay } from "./expiry";

export function ExpiryField({ person }: { person?: User }) {
  return (
    <TextField
      type="date"
      name="expires_at"
      label="Last day (optional)"
      description="At the midnight after it, in your time zone, their sessions, keys and tokens stop."
      max="9998-12-31"
      defaultValue={lastDay(person?.expires_at)}
    />
  );
}

/** Undefined if the date was left alone, which keeps a time of day that the API set. */
export function readExpiry(values: FormValues, person?: User): string | null | undefined {
  const day = values.text("expires_at");
  return day === lastDay(person?.expires_at) ? undefined : endOf(day);
}
