import { useState } from "react";
import { ExpiryWarning } from "./ExpiryWarning";
import { useSessionEvents } from "./useSessionEvents";

export function LiveSession() {
  const [endsAt, setEndsAt] = useState<string | null>(null);
  useSessionEvents(setEndsAt);
  return endsAt && <ExpiryWarning endsAt={endsAt} onExtended={() => setEndsAt(null)} />;
}
