import { useEffect } from "react";
import { base } from "@/api/base";
import { Doorway } from "@/components/Doorway";

/** Leaves for the page that was asked for. The server judges `next`; only the browser knows the fragment. */
export function ContinueToApp({ next }: { next: string }) {
  useEffect(() => {
    location.replace(`${base}api/auth/continue?next=${encodeURIComponent(next)}${location.hash}`);
  }, [next]);
  return <Doorway title="You are in" lead="Opening the page that you asked for…" />;
}
