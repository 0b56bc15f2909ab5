import { useNavigate } from "@tanstack/react-router";
import { mailedToken } from "@/api/base";
import { $api } from "@/api/client";
import { Form } from "@/components/Form";
import { Page } from "@/components/Page";
import { useToast } from "@/components/Toasts";
import { useMe } from "@/session/context";

/** Where a confirmation link leads. It takes a click, so that a mail scanner confirms nothing. */
export function ConfirmEmailPage() {
  const { email, username } = useMe();
  const confirm = $api.useMutation("post", "/api/auth/me/email/confirm");
  const navigate = useNavigate();
  const toast = useToast();

  async function submit() {
    await confirm.mutateAsync({ body: { token: mailedToken() } });
    toast.done("Your email is confirmed.");
    await navigate({ to: "/account", replace: true });
  }

  return (
    <Page
      title="Confirm your email"
      lead={`Apps will know ${username} by ${email || "this address"}, and reset links will go there.`}
    >
      <Form submitLabel="Confirm" onSubmit={submit} />
    </Page>
  );
}
