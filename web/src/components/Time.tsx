import { fullTime, relativeTime } from "@/format/time";

/** "3 hours ago", with the exact moment on hover. */
export function Time({ at, otherwise = "Never" }: { at: string | null | undefined; otherwise?: string }) {
  if (!at) return otherwise;
  return (
    <time dateTime={at} title={fullTime(at)}>
      {relativeTime(at, Date.now())}
    </time>
  );
}
