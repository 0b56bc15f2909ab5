import { $api } from "@/api/client";
import { ConfirmButton } from "@/components/ConfirmButton";
import { useToast } from "@/components/Toasts";

export function SignEveryoneOut() {
  const signOut = $api.useMutation("delete", "/api/sessions");
  const toast = useToast();
  return (
    <ConfirmButton
      label="Sign everyone out"
      variant="default"
      title="Sign everyone else out?"
      consequence="Every session but this one ends, in every app. People can sign in again, and API keys go on working."
      confirmLabel="Sign everyone out"
      onConfirm={() => signOut.mutateAsync({}).then(() => toast.done("Everyone else is signed out."))}
    />
  );
}
