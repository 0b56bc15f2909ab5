import { useEffect, useState } from "react";

const WAIT_MS = 500;

/** True once the page has been visible and focused for a moment. A click before that was meant for something else. */
export function useInView(): boolean {
  const [inView, setInView] = useState(false);

  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    function restart() {
      clearTimeout(timer);
      setInView(false);
      if (!document.hidden && document.hasFocus()) timer = setTimeout(() => setInView(true), WAIT_MS);
    }

    const listening = new AbortController();
    const { signal } = listening;
    window.addEventListener("focus", restart, { signal });
    window.addEventListener("blur", restart, { signal });
    document.addEventListener("visibilitychange", restart, { signal });
    restart();
    return () => {
      listening.abort();
      clearTimeout(timer);
    };
  }, []);

  return inView;
}
