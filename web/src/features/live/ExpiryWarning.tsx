import { Button } from "@mantine/core";
import { Banner } from "@/components/Banner";
import { useToast } from "@/components/Toasts";
import { duration } from "@/format/time";
import { reloadAccess } from "@/session/access";
import { useMe } from "@/session/context";
import { useNow } from "./useNow";

export function ExpiryWarning({ endsAt, onExtended }: { endsAt: string; onExtended: () => void }) {
  const me = useMe();
  const { extendable } = me.session;
  const ending = me.expires_at && Date.parse(me.expires_at) <= Date.parse(endsAt) ? "account" : "session";
  const left = duration(Date.parse(endsAt) - useNow());
  const toast = useToast();

  // Any request extends the session. If it has met its absolute limit, the warning stays and says so.
  async function stay() {
    if ((await reloadAccess()).me?.session.extendable) onExtended();
  }

  return (
    <Banner label="Session ending">
      <span role="alert">
        <b>
          Your {ending} ends in {left}.
        </b>{" "}
        {!extendable && "It cannot be extended, so save your work."}
      </span>
      {extendable && (
        <Button size="compact-sm" color="dark.9" onClick={() => stay().catch(toast.failed)}>
          Stay signed in
        </Button>
      )}
    </Banner>
  );
}
