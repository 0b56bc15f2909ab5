import { useEffect } from "react";
import { base } from "@/api/base";
import { Doorway } from "@/components/Doorway";

/** Leaves for the page that was asked for. The server judges `next`; only the browser knows the fragment. */
export function ContinueToApp({ next }: { next: string }) {
  useEffect(() => {
    // A `next` that came back from a provider or a mailed link has its fragment already.
    const fragment = next.includes("#") ? "" : location.hash;
    location.replace(`${base}api/auth/continue?next=${encodeURIComponent(next)}${fragment}`);
  }, [next]);
  return <Doorway title="You are in" lead="Opening the page that you asked for…" />;
}
