import { Box, Button, Text } from "@mantine/core";
import { useQuery } from "@tanstack/react-query";
import { $api, api } from "@/api/client";
import { Copyable } from "@/components/Copyable";
import { Dialog } from "@/components/Dialog";
import { Form } from "@/components/Form";
import { Loaded } from "@/components/Loaded";
import { TextField } from "@/components/TextField";
import { RecoveryCodesDialog } from "./RecoveryCodesDialog";

/** Enrols an authenticator app, and ends by showing the recovery codes. */
export function AuthenticatorDialog({ onClose }: { onClose: () => void }) {
  const enrolment = useQuery({
    queryKey: ["new authenticator"],
    queryFn: async () => (await api.POST("/api/auth/totp")).data,
    // Each call makes a new secret, so no refresh may repeat it.
    staleTime: "static",
  });
  const confirm = $api.useMutation("post", "/api/auth/totp/confirm");

  if (confirm.data) return <RecoveryCodesDialog codes={confirm.data.recovery_codes} onClose={onClose} />;
  return (
    <Dialog title="Set up an authenticator app" onClose={onClose}>
      <Loaded query={enrolment}>
        {({ qr_code, secret, uri }) => (
          <Form
            submitLabel="Confirm"
            onCancel={onClose}
            onSubmit={(values) => confirm.mutateAsync({ body: { code: values.text("code") } })}
          >
            <Text size="sm">
              Scan this with any authenticator app or password manager, or type the secret into it.
            </Text>
            <Box
              component="img"
              src={qr_code}
              alt="QR code of the secret"
              w={200}
              h={200}
              p="xs"
              mx="auto"
              bg="white"
              bdrs="md"
            />
            {/* A phone cannot scan its own screen. */}
            <Button component="a" href={uri} variant="light" mx="auto">
              Open in an app on this device
            </Button>
            <Copyable label="Secret" text={secret} />
            <TextField
              name="code"
              label="Code"
              description="The six digits that the app now shows."
              autoComplete="one-time-code"
              inputMode="numeric"
              required
            />
          </Form>
        )}
      </Loaded>
    </Dialog>
  );
}
