import { Text } from "@mantine/core";
import { useEffect, useState } from "react";
import { refusalHandlers } from "@/api/client";
import { Dialog } from "@/components/Dialog";
import { Proofs } from "./Proofs";

type Answer = (proved: boolean) => void;

/** Asks for proof of identity whenever a call needs it. Calls that ask together share one dialog. */
export function Reauthentication() {
  const [waiting, setWaiting] = useState<Answer[]>([]);

  useEffect(() => {
    refusalHandlers.reauthenticate = () =>
      new Promise((answer) => setWaiting((others) => [...others, answer]));
    return () => {
      refusalHandlers.reauthenticate = undefined;
    };
  }, []);

  function settle(proved: boolean) {
    for (const answer of waiting) answer(proved);
    setWaiting([]);
  }

  if (waiting.length === 0) return null;
  return (
    <Dialog title="Confirm that it is you" onClose={() => settle(false)}>
      <Text size="sm">This change is a sensitive one. You will not be asked again for ten minutes.</Text>
      <Proofs onProved={() => settle(true)} onCancel={() => settle(false)} />
    </Dialog>
  );
}
