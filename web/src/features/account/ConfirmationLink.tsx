import { Button, Group } from "@mantine/core";
import { $api } from "@/api/client";
import { useToast } from "@/components/Toasts";

export function ConfirmationLink({ email }: { email: string }) {
  const send = $api.useMutation("post", "/api/auth/me/email/link");
  const toast = useToast();
  return (
    <Group>
      <Button
        variant="light"
        size="xs"
        loading={send.isPending}
        onClick={() => toast.report(send.mutateAsync({}), `A link went to ${email}.`)}
      >
        Send the link again
      </Button>
    </Group>
  );
}
