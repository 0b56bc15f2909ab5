import { Button } from "@mantine/core";
import { useMutation } from "@tanstack/react-query";
import { api } from "@/api/client";
import { finishSignIn } from "@/session/transitions";
import { ErrorAlert } from "./ErrorAlert";

export function DevLogin() {
  const login = useMutation({
    mutationFn: () => api.POST("/api/auth/dev-login", { body: { transport: "cookie" } }).then(finishSignIn),
  });
  return (
    <>
      <Button variant="default" size="md" loading={login.isPending} onClick={() => login.mutate()}>
        Dev login
      </Button>
      {login.error && <ErrorAlert error={login.error} />}
    </>
  );
}
