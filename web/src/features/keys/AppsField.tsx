import { Checkbox, Stack } from "@mantine/core";
import { useState } from "react";
import { $api } from "@/api/client";

/** Narrows a key to some of the apps that its owner may open. */
export function AppsField() {
  const apps = $api.useQuery("get", "/api/auth/apps").data?.apps ?? [];
  const [narrowed, setNarrowed] = useState(false);
  if (apps.length === 0) return null;
  return (
    <Stack gap="xs">
      <Checkbox
        name="some_apps"
        label="Only for some apps"
        description="Otherwise it opens every app that you can."
        onChange={(event) => setNarrowed(event.currentTarget.checked)}
      />
      {narrowed &&
        apps.map((app) => <Checkbox key={app.id} name="app_ids" value={app.id} label={app.name} ml={32} />)}
    </Stack>
  );
}
