import { Button, Group, Text } from "@mantine/core";
import { IconCheck, IconCopy } from "@tabler/icons-react";
import { use, useId, useRef, useState } from "react";
import classes from "./Copyable.module.css";
import { copyText } from "./copyText";
import { ReportCopied } from "./ShownOnce";

interface Props {
  label: string;
  text: string;
  /** Larger, for a secret that someone may read aloud. */
  secret?: boolean;
  /** In the text face, for a message to a person. */
  prose?: boolean;
}

export function Copyable({ label, text, secret, prose }: Props) {
  const id = useId();
  const ref = useRef<HTMLPreElement>(null);
  const [copied, setCopied] = useState<string>();
  const report = use(ReportCopied);
  const Icon = copied === text ? IconCheck : IconCopy;

  async function copy() {
    if (!ref.current || !(await copyText(ref.current))) return;
    setCopied(text);
    report(text);
  }

  return (
    <figure aria-labelledby={id} className={classes.figure}>
      <Group justify="space-between" mb={4} wrap="nowrap">
        <Text id={id} size="sm" fw={600}>
          {label}
        </Text>
        <Button
          variant="subtle"
          size="compact-sm"
          leftSection={<Icon size={16} aria-hidden />}
          aria-describedby={id}
          aria-live="polite"
          onClick={copy}
          onBlur={() => setCopied(undefined)}
        >
          {copied === text ? "Copied" : "Copy"}
        </Button>
      </Group>
      <pre
        ref={ref}
        onCopy={() => report(text)}
        className={classes.text}
        data-secret={secret || undefined}
        data-prose={prose || undefined}
      >
        <code>{text}</code>
      </pre>
    </figure>
  );
}
