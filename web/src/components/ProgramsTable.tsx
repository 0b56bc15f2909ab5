import { Stack, Text } from "@mantine/core";
import type { ReactNode } from "react";
import type { Schemas } from "@/api/types";
import { ClaimedName } from "./ClaimedName";
import { ConfirmDialog } from "./ConfirmDialog";
import { DataTable } from "./DataTable";
import { Described } from "./Described";
import { DialogButton } from "./DialogButton";
import { Time } from "./Time";

type Program = Schemas["Program"];

interface Props {
  programs: Program[];
  /** The columns that tell this list's programs apart, after their names. */
  columns: Record<string, (program: Program) => ReactNode>;
  onDisconnect: (program: Program) => Promise<unknown>;
  empty?: ReactNode;
}

/** Connected programs, as a person or an app's admin sees them. */
export function ProgramsTable({ programs, columns, onDisconnect, empty }: Props) {
  return (
    <DataTable
      label="Connected programs"
      rows={programs}
      rowKey={(program) => program.id}
      columns={{
        Program: name,
        ...columns,
        "Access goes to": (program) => program.redirect_host,
        Connected: (program) => <Time at={program.connected_at} />,
        "Last used": (program) => <Time at={program.last_used_at} />,
      }}
      actions={(program) => (
        <DialogButton label="Disconnect" variant="default" size="xs">
          {(close) => (
            <ConfirmDialog
              title="Disconnect this program?"
              consequence={afterDisconnect(program)}
              confirmLabel="Disconnect program"
              onConfirm={() => onDisconnect(program)}
              onClose={close}
            />
          )}
        </DialogButton>
      )}
      empty={empty}
    />
  );
}

function afterDisconnect({ name, verified, app_name, username }: Program) {
  return (
    <>
      {verified || !name ? (
        `${name || "It"} `
      ) : (
        <>
          The program that calls itself <ClaimedName name={name} />
        </>
      )}
      will no longer be able to use {app_name} as {username}, unless it asks and is allowed again.
    </>
  );
}

function name(program: Program) {
  if (program.verified) return <Described name={program.name} />;
  return (
    <Stack gap={2}>
      <ClaimedName name={program.name} />
      <Text size="xs" c="dimmed">
        Name not verified
      </Text>
    </Stack>
  );
}
