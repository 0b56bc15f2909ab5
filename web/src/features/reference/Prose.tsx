import { Code } from "@mantine/core";

/** The contract's text, whose only markup is code between backticks. */
export function Prose({ text = "" }: { text?: string }) {
  return text.split("`").map((part, position) => (position % 2 ? <Code key={position}>{part}</Code> : part));
}
