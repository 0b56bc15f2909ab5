import { api } from "@/api/client";
import { finishSignIn } from "@/session/transitions";
import { ActionButton } from "./ActionButton";

const signIn = () => api.POST("/api/auth/dev-login", { body: { transport: "cookie" } }).then(finishSignIn);

export function DevLogin() {
  return (
    <ActionButton size="md" action={signIn}>
      Dev login
    </ActionButton>
  );
}
