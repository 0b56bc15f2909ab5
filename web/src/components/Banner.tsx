import type { ReactNode } from "react";
import classes from "./Banner.module.css";

/** A strip across the top of the window, for what holds on every page. */
export function Banner({ label, children }: { label: string; children: ReactNode }) {
  return (
    <aside ref={publishHeight} aria-label={label} className={classes.banner}>
      {children}
    </aside>
  );
}

/** Tells the header how far down to stick. Banners stick on top of each other, so the tallest counts. */
function publishHeight(banner: HTMLElement) {
  const publish = () => {
    const heights = [...document.getElementsByClassName(banner.className)].map((one) => one.clientHeight);
    document.documentElement.style.setProperty("--banner-height", `${Math.max(0, ...heights)}px`);
  };
  const observer = new ResizeObserver(publish);
  observer.observe(banner);
  return () => {
    observer.disconnect();
    // By then this one has gone.
    requestAnimationFrame(publish);
  };
}
