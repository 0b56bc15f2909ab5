import { Button, Stack, Text } from "@mantine/core";
import { useId } from "react";
import { ActionButton } from "@/components/ActionButton";
import { Doorway } from "@/components/Doorway";
import { usePasskeyObstacle } from "@/session/passkeys";
import { signOut } from "@/session/transitions";
import { AddPasskeyDialog } from "./AddPasskeyDialog";
import { AuthenticatorDialog } from "./AuthenticatorDialog";

export type Factor = "authenticator" | "passkey";

export interface EnrolmentProps {
  /** The factor whose dialog is open. */
  chosen?: Factor;
  onChoose: (factor?: Factor) => void;
}

export function ForcedEnrolment({ chosen, onChoose, needs }: EnrolmentProps & { needs: string }) {
  const obstacle = usePasskeyObstacle();
  const id = useId();
  const close = () => onChoose(undefined);
  return (
    <Doorway
      title="Add a second factor"
      lead={`${needs} needs more than a password. It takes a minute, and then you carry on.`}
    >
      <Stack gap={6}>
        <Button size="md" aria-describedby={`${id}app`} onClick={() => onChoose("authenticator")}>
          Set up an authenticator app
        </Button>
        <Text id={`${id}app`} size="sm" c="dimmed" mb="xs">
          An app on your phone, such as Google Authenticator or your password manager, shows six digits that
          you type in after your password.
        </Text>
        {obstacle ? (
          <Text size="sm" c="dimmed">
            {obstacle}
          </Text>
        ) : (
          <>
            <Button
              size="md"
              variant="default"
              aria-describedby={`${id}passkey`}
              onClick={() => onChoose("passkey")}
            >
              Add a passkey
            </Button>
            <Text id={`${id}passkey`} size="sm" c="dimmed">
              Your fingerprint, face, screen lock or security key signs you in. There is nothing to install or
              type.
            </Text>
          </>
        )}
      </Stack>
      <ActionButton variant="subtle" action={signOut}>
        Sign out instead
      </ActionButton>
      {chosen === "authenticator" && <AuthenticatorDialog onClose={close} />}
      {chosen === "passkey" && <AddPasskeyDialog onClose={close} />}
    </Doorway>
  );
}
