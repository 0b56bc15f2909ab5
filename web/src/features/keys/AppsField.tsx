import { Checkbox, Stack } from "@mantine/core";
import { useState } from "react";

interface Props {
  apps?: { id: string; name: string }[];
  owner: string;
}

/** Narrows a key to some of the apps that its owner may open. */
export function AppsField({ apps = [], owner }: Props) {
  const [narrowed, setNarrowed] = useState(false);
  if (apps.length === 0) return null;
  return (
    <Stack gap="xs">
      <Checkbox
        name="some_apps"
        label="Only for some apps"
        description={`Otherwise it opens every app that ${owner} can use.`}
        onChange={(event) => setNarrowed(event.currentTarget.checked)}
      />
      {narrowed &&
        apps.map((app) => <Checkbox key={app.id} name="app_ids" value={app.id} label={app.name} ml={32} />)}
    </Stack>
  );
}
