import { Button, type ButtonProps } from "@mantine/core";
import { useRef } from "react";

export function FilePicker({ onPick, ...button }: ButtonProps & { onPick: (file: File) => void }) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button variant="default" onClick={() => input.current?.click()} {...button} />
      {/* No `accept`: the server judges by content, and says what is wrong with any other file. */}
      <input
        ref={input}
        type="file"
        hidden
        onChange={({ currentTarget }) => {
          const file = currentTarget.files?.[0];
          // Emptied so that the same file, once mended, can be picked again.
          currentTarget.value = "";
          if (file) onPick(file);
        }}
      />
    </>
  );
}
