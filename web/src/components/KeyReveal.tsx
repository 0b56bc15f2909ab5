import { Stack, Text } from "@mantine/core";
import { base } from "@/api/base";
import { useOptions } from "@/session/context";
import { Copyable } from "./Copyable";

/** A new API key, with a command that proves it works. */
export function KeyReveal({ secret }: { secret: string }) {
  const url = new URL(useOptions().upstream_mode ? "/" : "api/auth/me", base);
  return (
    <Stack>
      <Text size="sm">Copy it now. Stagedoor keeps only a fingerprint, so it cannot show the key again.</Text>
      <Copyable label="API key" text={secret} secret />
      <Copyable label="Try it" text={`curl -H "Authorization: Bearer ${secret}" ${url}`} />
    </Stack>
  );
}
