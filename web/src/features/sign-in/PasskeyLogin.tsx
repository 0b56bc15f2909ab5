import { IconFingerprint } from "@tabler/icons-react";
import { useEffect, useEffectEvent, useState } from "react";
import { api } from "@/api/client";
import type { Schemas } from "@/api/types";
import { ActionButton } from "@/components/ActionButton";
import { ErrorAlert } from "@/components/ErrorAlert";
import { askForPasskey } from "@/session/passkeys";
import { finishSignIn } from "@/session/transitions";

interface Props {
  remember: boolean;
  /** Also offers passkeys among the suggestions of the page's username field. */
  autofill?: boolean;
}

export function PasskeyLogin({ remember, autofill }: Props) {
  const [asking, setAsking] = useState(false);
  // The button and autofill share this, so that one refusal replaces the other.
  const [failure, setFailure] = useState<unknown>();

  async function signIn(passkey: Schemas["PasskeyAnswer"]) {
    await api.POST("/api/auth/login/passkey", { body: { passkey, remember, transport: "cookie" } });
    await finishSignIn();
  }

  const onAutofilled = useEffectEvent((passkey: Schemas["PasskeyAnswer"]) =>
    signIn(passkey).catch(setFailure),
  );

  useEffect(() => {
    // A browser runs one request at a time, so autofill stands aside while the button is asking.
    if (!autofill || asking) return;
    const stop = new AbortController();
    PublicKeyCredential.isConditionalMediationAvailable?.()
      .then((available) => (available ? askForPasskey(stop.signal).then(onAutofilled) : undefined))
      // Nobody asked for this, so nobody is told when it cannot be offered.
      .catch(() => {});
    return () => stop.abort();
  }, [autofill, asking]);

  async function ask() {
    setAsking(true);
    setFailure(undefined);
    await askForPasskey()
      .then((passkey) => signIn(passkey).catch(setFailure))
      .finally(() => setAsking(false));
  }

  return (
    <>
      <ActionButton size="md" leftSection={<IconFingerprint size={18} aria-hidden />} action={ask}>
        Use a passkey
      </ActionButton>
      {failure !== undefined && <ErrorAlert error={failure} />}
    </>
  );
}
