import { Button, Text } from "@mantine/core";
import { Copyable } from "@/components/Copyable";
import { download } from "@/components/download";
import { SecretDialog } from "@/components/SecretDialog";
import { useMe, useOptions } from "@/session/context";

export function RecoveryCodesDialog({ codes, onClose }: { codes: string[]; onClose: () => void }) {
  const title = `Recovery codes of ${useMe().username} at ${useOptions().name}. Each works once.`;
  const text = codes.join("\n");
  return (
    <SecretDialog title="Keep these recovery codes" onClose={onClose}>
      <Text size="sm">
        Each gets you in once if you lose your phone. Keep them somewhere else: they are not shown again.
      </Text>
      <Copyable label="Recovery codes" text={text} />
      <Button
        variant="light"
        onClick={() => download("recovery-codes.txt", "text/plain", `${title}\n\n${text}\n`)}
      >
        Download
      </Button>
    </SecretDialog>
  );
}
