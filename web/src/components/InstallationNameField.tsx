import { TextField } from "./TextField";

export function InstallationNameField({ defaultValue }: { defaultValue: string }) {
  return (
    <TextField
      name="name"
      label="Name"
      description="Shown on the login screen, so that people know where they are."
      defaultValue={defaultValue}
      required
    />
  );
}
