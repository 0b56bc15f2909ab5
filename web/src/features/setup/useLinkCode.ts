import { useEffect, useState } from "react";
import { currentRoute } from "@/api/base";
import { codeInLink } from "./setupCode";

// On any other route the fragment belongs to the page that was asked for.
const read = () => (currentRoute() === "/setup" ? codeInLink(location.hash) : undefined);

/** Takes the setup code out of the address bar, so that it stays out of history and screenshots. */
export function useLinkCode(): string | undefined {
  const [code, setCode] = useState(read);
  useEffect(() => {
    function take() {
      const found = read();
      if (!found) return;
      setCode(found);
      history.replaceState(null, "", location.pathname + location.search);
    }
    take();
    addEventListener("hashchange", take);
    return () => removeEventListener("hashchange", take);
  }, []);
  return code;
}
