import { TextInput, type TextInputProps } from "@mantine/core";
import { useFieldProblem } from "./Form";

/** For names, addresses and codes, which a phone must neither capitalise nor correct. */
export const verbatim = { autoCapitalize: "none", autoCorrect: "off", spellCheck: false } as const;

export function TextField(props: TextInputProps & { name: string }) {
  return <TextInput autoComplete="off" error={useFieldProblem(props.name)} {...props} />;
}
