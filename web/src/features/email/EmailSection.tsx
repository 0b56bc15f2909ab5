import { Group, Text } from "@mantine/core";
import { $api } from "@/api/client";
import { ConfirmButton } from "@/components/ConfirmButton";
import { DialogButton } from "@/components/DialogButton";
import { Loaded } from "@/components/Loaded";
import { Section } from "@/components/Section";
import { SmtpDialog } from "./SmtpDialog";
import { TestEmailDialog } from "./TestEmailDialog";

export function EmailSection() {
  const settings = $api.useQuery("get", "/api/settings/email");
  const remove = $api.useMutation("delete", "/api/settings/email");
  return (
    <Section
      title="Email"
      anchor="email"
      lead="Optional. With it, people reset their own passwords and you can send invitations."
    >
      <Loaded query={settings}>
        {(smtp) => (
          <>
            <Text size="sm">
              {smtp.configured
                ? `Sent from ${smtp.from} through ${smtp.host}, port ${smtp.port}.`
                : "Stagedoor sends no email."}
            </Text>
            <Group gap="xs">
              <DialogButton
                label={smtp.configured ? "Edit email settings" : "Set up email"}
                variant="default"
              >
                {(close) => <SmtpDialog smtp={smtp} onClose={close} />}
              </DialogButton>
              {smtp.configured && (
                <>
                  <DialogButton label="Send a test" variant="default">
                    {(close) => <TestEmailDialog onClose={close} />}
                  </DialogButton>
                  <ConfirmButton
                    label="Turn email off"
                    variant="subtle"
                    title="Turn email off?"
                    consequence="These settings are forgotten, and people who forget their password must ask an administrator."
                    confirmLabel="Turn off"
                    onConfirm={() => remove.mutateAsync({})}
                  />
                </>
              )}
            </Group>
          </>
        )}
      </Loaded>
    </Section>
  );
}
