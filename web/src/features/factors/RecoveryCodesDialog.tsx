import { Button, Text } from "@mantine/core";
import { useState } from "react";
import { Copyable } from "@/components/Copyable";
import { download } from "@/components/download";
import { SecretDialog } from "@/components/SecretDialog";
import { useMe, useOptions } from "@/session/context";

export function RecoveryCodesDialog({ codes, onClose }: { codes: string[]; onClose: () => void }) {
  const title = `Recovery codes of ${useMe().username} at ${useOptions().name}. Each works once.`;
  const text = codes.join("\n");
  const [downloaded, setDownloaded] = useState(false);
  return (
    <SecretDialog title="Keep these recovery codes" kept={downloaded} onClose={onClose}>
      <Text size="sm">
        Each gets you in once if you lose your phone. Keep them somewhere else: they are not shown again.
      </Text>
      <Copyable label="Recovery codes" text={text} />
      <Button
        variant="light"
        onClick={() => {
          download("recovery-codes.txt", "text/plain", `${title}\n\n${text}\n`);
          setDownloaded(true);
        }}
      >
        Download
      </Button>
    </SecretDialog>
  );
}
