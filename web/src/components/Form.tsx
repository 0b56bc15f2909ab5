import { Button, Group, Stack } from "@mantine/core";
import { createContext, type ReactNode, type SubmitEvent, use, useState } from "react";
import { ApiError, isApiError } from "@/api/errors";
import { ErrorAlert } from "./ErrorAlert";
import { type FormValues, formValues } from "./formValues";

const FieldProblems = createContext<Record<string, string>>({});

/** What the last submission found wrong with the field of this name. */
export function useFieldProblem(name: string): string | undefined {
  return use(FieldProblems)[name];
}

interface Props {
  /** A rejection is shown in the form, and the `fields` of an ApiError beside the fields of those names. */
  onSubmit: (values: FormValues, form: HTMLFormElement) => Promise<unknown>;
  submitLabel: string;
  onCancel?: () => void;
  cancelLabel?: string;
  danger?: boolean;
  /** One full-width button, for a form that is the whole screen. */
  prominent?: boolean;
  children?: ReactNode;
}

/** A real form with uncontrolled fields, which is what password managers fill most reliably. */
export function Form({ onSubmit, submitLabel, onCancel, cancelLabel, danger, prominent, children }: Props) {
  const [pending, setPending] = useState(false);
  const [failure, setFailure] = useState<{ error: unknown; besideFields: boolean }>();

  async function submit(event: SubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    if (pending) return;
    const form = event.currentTarget;
    setPending(true);
    setFailure(undefined);
    try {
      await onSubmit(formValues(new FormData(form)), form);
    } catch (error) {
      if (isApiError(error, "cancelled")) return;
      const fields = Object.keys(problemsOf(error)).map((name) => visibleField(form, name));
      fields.find(Boolean)?.focus();
      setFailure({ error, besideFields: fields.length > 0 && fields.every(Boolean) });
    } finally {
      setPending(false);
    }
  }

  return (
    <form method="post" onSubmit={submit}>
      <Stack>
        <FieldProblems value={problemsOf(failure?.error)}>{children}</FieldProblems>
        {failure && !failure.besideFields && <ErrorAlert error={failure.error} />}
        <Group gap="xs" justify={onCancel ? "flex-end" : "flex-start"} mt={4}>
          {onCancel && (
            <Button variant="default" onClick={onCancel}>
              {cancelLabel ?? "Cancel"}
            </Button>
          )}
          <Button
            type="submit"
            color={danger ? "red" : undefined}
            size={prominent ? "md" : undefined}
            fullWidth={prominent}
            loading={pending}
          >
            {submitLabel}
          </Button>
        </Group>
      </Stack>
    </form>
  );
}

function problemsOf(error: unknown): Record<string, string> {
  return error instanceof ApiError ? error.fields : {};
}

function visibleField(form: HTMLFormElement, name: string): HTMLElement | undefined {
  const field = form.elements.namedItem(name);
  return field instanceof HTMLElement && field.offsetParent ? field : undefined;
}
