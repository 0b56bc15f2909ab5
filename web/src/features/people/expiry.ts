const pad = (part: number) => String(part).padStart(2, "0");

/** The date, where the reader is, of the last moment before an expiry. It is in a date field's format. */
export function lastDay(expiresAt: string | undefined): string {
  if (!expiresAt) return "";
  const last = new Date(Date.parse(expiresAt) - 1);
  return `${last.getFullYear()}-${pad(last.getMonth() + 1)}-${pad(last.getDate())}`;
}

/** The midnight that ends that date, or null for none. */
export function endOf(day: string): string | null {
  if (!day) return null;
  const end = new Date(`${day}T00:00`);
  end.setDate(end.getDate() + 1);
  return end.toISOString();
}
