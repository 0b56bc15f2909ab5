import { ActionButton } from "@/components/ActionButton";
import { Doorway } from "@/components/Doorway";
import { Form } from "@/components/Form";
import { signOut } from "@/session/transitions";
import { ChangePasswordFields } from "./ChangePasswordFields";
import { useChangePassword } from "./useChangePassword";

export function ForcedPasswordChange() {
  return (
    <Doorway
      title="Choose your own password"
      lead="The one that you were given is only for getting in the first time."
    >
      <Form submitLabel="Save and continue" prominent onSubmit={useChangePassword()}>
        <ChangePasswordFields currentLabel="Temporary password" size="md" />
      </Form>
      <ActionButton variant="subtle" action={signOut}>
        Sign out instead
      </ActionButton>
    </Doorway>
  );
}
