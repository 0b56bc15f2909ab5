import { Paper, Stack, Text, Title } from "@mantine/core";
import { type ReactNode, useId } from "react";
import classes from "./Section.module.css";
import { useAnchor } from "./useAnchor";

interface Props {
  title: string;
  /** Lets a link lead here. */
  anchor?: string;
  lead?: ReactNode;
  /** Puts the content under the heading at full width, for tables and code. */
  wide?: boolean;
  children: ReactNode;
}

/** One titled part of a page. */
export function Section({ title, anchor, lead, wide, children }: Props) {
  const id = useId();
  useAnchor(anchor);
  return (
    <Paper component="section" id={anchor} aria-labelledby={id} className={classes.section} mod={{ wide }}>
      <Stack gap={4}>
        <Title order={2} id={id}>
          {title}
        </Title>
        {lead && (
          <Text c="dimmed" size="sm">
            {lead}
          </Text>
        )}
      </Stack>
      <Stack>{children}</Stack>
    </Paper>
  );
}
