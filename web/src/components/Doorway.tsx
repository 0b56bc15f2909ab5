import { Stack, Text, Title } from "@mantine/core";
import type { ReactNode } from "react";
import { DoorScene } from "./DoorScene";
import classes from "./Doorway.module.css";
import { Wordmark } from "./Wordmark";

interface Props {
  title: string;
  lead?: ReactNode;
  children?: ReactNode;
}

/** The frame of every screen that stands between a person and what they came for. */
export function Doorway({ title, lead, children }: Props) {
  return (
    <div className={classes.doorway}>
      <title>{`${title} · Stagedoor`}</title>
      <header className={classes.street}>
        <Wordmark />
        <DoorScene className={classes.scene} />
      </header>
      <main className={classes.main}>
        <Stack gap="lg" className={classes.column}>
          <div>
            <Title>{title}</Title>
            {lead && (
              <Text c="dimmed" mt={6}>
                {lead}
              </Text>
            )}
          </div>
          {children}
        </Stack>
      </main>
    </div>
  );
}
