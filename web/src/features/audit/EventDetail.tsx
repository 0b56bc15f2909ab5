import { Anchor, Box } from "@mantine/core";
import { useState } from "react";
import { count } from "@/format/count";

const SHORT = 300;

/** An event's detail. A long one says how much is folded away, so that padding cannot hide a change. */
export function EventDetail({ text }: { text: string }) {
  const [whole, setWhole] = useState(false);
  const characters = [...text];
  const long = characters.length > SHORT;
  return (
    <Box maw="22rem">
      {long && !whole ? `${characters.slice(0, SHORT).join("")}…` : text}{" "}
      {long && (
        <Anchor
          component="button"
          type="button"
          inherit
          aria-expanded={whole}
          onClick={() => setWhole(!whole)}
        >
          {whole ? "Show less" : `Show ${count(characters.length - SHORT, "more character")}`}
        </Anchor>
      )}
    </Box>
  );
}
