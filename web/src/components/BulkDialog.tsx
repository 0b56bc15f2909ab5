import { Button, List, Text } from "@mantine/core";
import { type ReactNode, useState } from "react";
import { fieldError } from "@/api/errors";
import type { Schemas, User } from "@/api/types";
import { count } from "@/format/count";
import { nameOf } from "@/format/person";
import { Dialog } from "./Dialog";
import { Form } from "./Form";
import type { FormValues } from "./formValues";
import { useToast } from "./Toasts";

type Result = Schemas["BulkResult"];

interface Props {
  title: string;
  people: User[];
  submitLabel: string;
  danger?: boolean;
  /** For choosing the people in the dialog itself. */
  picker?: ReactNode;
  children?: ReactNode;
  send: (ids: string[], values: FormValues) => Promise<Result>;
  onDone?: () => void;
  onClose: () => void;
}

/** The most that one call takes. */
const PER_CALL = 500;

/** Asks before a change to many people, and then says who was left as they were. */
export function BulkDialog({
  title,
  people,
  submitLabel,
  danger,
  picker,
  children,
  send,
  onDone,
  onClose,
}: Props) {
  const [partial, setPartial] = useState<Result>();
  const toast = useToast();

  async function submit(values: FormValues) {
    if (people.length === 0) throw fieldError("people", "Choose at least one person.");
    const total: Result = { done: 0, failures: [] };
    for (let from = 0; from < people.length; from += PER_CALL) {
      const { done, failures } = await send(
        people.slice(from, from + PER_CALL).map(({ id }) => id),
        values,
      );
      total.done += done;
      total.failures.push(...failures);
    }
    onDone?.();
    if (total.failures.length > 0) return setPartial(total);
    toast.done(`Done for ${count(total.done, "person", "people")}.`);
    onClose();
  }

  if (partial) {
    return (
      <Dialog title={`Done for ${partial.done} of ${people.length}`} onClose={onClose}>
        <Text size="sm">These stay as they were:</Text>
        <List size="sm" spacing="xs">
          {partial.failures.map(({ id, username, message }) => (
            <List.Item key={id}>
              <b>{username || "Someone deleted"}</b>: {message}
            </List.Item>
          ))}
        </List>
        <Button ml="auto" onClick={onClose}>
          OK
        </Button>
      </Dialog>
    );
  }
  return (
    <Dialog title={title} onClose={onClose}>
      <Form submitLabel={submitLabel} danger={danger} onCancel={onClose} onSubmit={submit}>
        {picker}
        {people.length > 0 && (
          <Text size="sm" fw={600}>
            {someNames(people)}
          </Text>
        )}
        {children}
      </Form>
    </Dialog>
  );
}

function someNames(people: User[]): string {
  const names = people.slice(0, 5).map(nameOf);
  if (people.length > names.length) names.push(count(people.length - names.length, "other"));
  return new Intl.ListFormat("en").format(names);
}
