import { Anchor } from "@mantine/core";
import { useState } from "react";
import { count } from "@/format/count";

const SHORT = 300;

/** A long text says how much is folded away, so that padding cannot hide a change. */
export function LongText({ text }: { text: string }) {
  const [whole, setWhole] = useState(false);
  const characters = [...text];
  if (characters.length <= SHORT) return text;
  return (
    <>
      {whole ? text : `${characters.slice(0, SHORT).join("")}…`}{" "}
      <Anchor component="button" type="button" inherit aria-expanded={whole} onClick={() => setWhole(!whole)}>
        {whole ? "Show less" : `Show ${count(characters.length - SHORT, "more character")}`}
      </Anchor>
    </>
  );
}
