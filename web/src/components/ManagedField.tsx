import { TextInput } from "@mantine/core";
import { IconLock } from "@tabler/icons-react";

/** A value that the directory decides. It can be read and copied, and is not submitted. */
export function ManagedField({ label, value }: { label: string; value: string }) {
  return (
    <TextInput
      label={label}
      description="Managed in the directory."
      variant="filled"
      placeholder="None"
      value={value}
      rightSection={<IconLock size={16} aria-hidden />}
      readOnly
    />
  );
}
