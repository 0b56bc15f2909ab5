import { ActionIcon, type TextInputProps } from "@mantine/core";
import { IconEye, IconEyeOff } from "@tabler/icons-react";
import { useState } from "react";
import { TextField, verbatim } from "./TextField";

interface Props extends TextInputProps {
  name: string;
  autoComplete: "current-password" | "new-password" | "off";
}

export function PasswordField(props: Props) {
  const [shown, setShown] = useState(false);
  const Icon = shown ? IconEyeOff : IconEye;
  return (
    <TextField
      required
      type={shown ? "text" : "password"}
      rightSection={
        <ActionIcon
          variant="subtle"
          color="gray"
          aria-label="Show what I typed"
          aria-pressed={shown}
          onClick={() => setShown(!shown)}
        >
          <Icon size={18} aria-hidden />
        </ActionIcon>
      }
      {...verbatim}
      {...props}
    />
  );
}
