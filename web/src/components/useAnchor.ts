import { useEffect } from "react";

/** Keeps the element that the address points to in view while the page around it loads, until the reader does something. */
export function useAnchor(id: string | undefined) {
  useEffect(() => {
    if (!id || location.hash !== `#${id}`) return;
    const observer = new ResizeObserver(() => document.getElementById(id)?.scrollIntoView());
    observer.observe(document.body);
    const listening = new AbortController();
    const stop = () => {
      observer.disconnect();
      listening.abort();
    };
    for (const type of ["wheel", "pointerdown", "keydown"])
      addEventListener(type, stop, { passive: true, signal: listening.signal });
    return stop;
  }, [id]);
}
