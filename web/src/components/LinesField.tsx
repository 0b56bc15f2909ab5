import { Textarea, type TextareaProps } from "@mantine/core";
import { useFieldProblem } from "./Form";
import { verbatim } from "./TextField";

/** A list with one entry on each line. */
export function LinesField({ lines, ...field }: TextareaProps & { name: string; lines: string[] }) {
  return (
    <Textarea
      rows={3}
      resize="vertical"
      defaultValue={lines.join("\n")}
      error={useFieldProblem(field.name)}
      {...verbatim}
      {...field}
    />
  );
}
