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

type Action = (values: FormValues, form: HTMLFormElement) => Promise<unknown>;

interface Props {
  /** A rejection is shown in the form, and the `fields` of an ApiError beside the fields of those names. */
  onSubmit: Action;
  submitLabel: string;
  /** Adds a Test button, which tries the values as they stand. A rejection is shown in the same way. */
  onTest?: Action;
  onCancel?: () => void;
  cancelLabel?: string;
  danger?: boolean;
  /** One full-width button, for a form that is the whole screen. */
  prominent?: boolean;
  children?: ReactNode;
}

/** A real form with uncontrolled fields, which is what password managers fill most reliably. */
export function Form({
  onSubmit,
  submitLabel,
  onTest,
  onCancel,
  cancelLabel,
  danger,
  prominent,
  children,
}: Props) {
  const [pending, setPending] = useState<"submit" | "test">();
  const [failure, setFailure] = useState<{ error: unknown; besideFields: boolean }>();

  function submit(event: SubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    void run("submit", onSubmit, event.currentTarget);
  }

  async function run(button: "submit" | "test", action: Action, form: HTMLFormElement) {
    if (pending) return;
    setPending(button);
    setFailure(undefined);
    try {
      await action(formValues(new FormData(form)), form);
    } catch (error) {
      if (isApiError(error, "cancelled")) return;
      const fields = Object.keys(problemsOf(error)).map((name) => visibleField(form, name));
      fields.find(Boolean)?.focus();
      setFailure({ error, besideFields: fields.length > 0 && fields.every(Boolean) });
    } finally {
      setPending(undefined);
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
          {onTest && (
            <Button
              variant="default"
              loading={pending === "test"}
              onClick={({ currentTarget: { form } }) => form?.reportValidity() && run("test", onTest, form)}
            >
              Test
            </Button>
          )}
          <Button
            type="submit"
            color={danger ? "red" : undefined}
            size={prominent ? "md" : undefined}
            fullWidth={prominent}
            loading={pending === "submit"}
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
