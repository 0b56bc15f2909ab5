import { Checkbox } from "@mantine/core";

export function RememberMe({
  checked,
  onChange,
}: {
  checked: boolean;
  onChange: (checked: boolean) => void;
}) {
  return (
    <Checkbox
      label="Remember me for 30 days"
      checked={checked}
      onChange={(event) => onChange(event.currentTarget.checked)}
    />
  );
}
