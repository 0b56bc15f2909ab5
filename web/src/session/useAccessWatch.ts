import { useEffect } from "react";
import { refusalHandlers } from "@/api/client";
import { type Access, recheckAccess, reloadAccess } from "./access";
import { otherTabs } from "./transitions";

/** Asks the server again whenever there is reason to think that the answer has changed. */
export function useAccessWatch(access: Access | undefined) {
  const waiting = !access?.me || access.me.password_change_required || access.me.factor_enrolment_required;

  useEffect(() => {
    refusalHandlers.invalidSession = recheckAccess;
    // A failure here leaves the page as it was.
    otherTabs.onmessage = () => reloadAccess().catch(() => {});
    return () => {
      refusalHandlers.invalidSession = undefined;
      otherTabs.onmessage = null;
    };
  }, []);

  useEffect(() => {
    // Only while waiting: for someone who is signed in, asking would count as activity.
    if (!waiting) return;
    addEventListener("focus", recheckAccess);
    return () => removeEventListener("focus", recheckAccess);
  }, [waiting]);
}
