import { Alert, Anchor } from "@mantine/core";
import { IconAlertTriangle } from "@tabler/icons-react";
import { Link } from "@tanstack/react-router";
import { $api } from "@/api/client";
import { useOptions } from "@/session/context";
import { troubleWith } from "./trouble";

/** For the top of a page, while a sync fails or waits. */
export function DirectoryWarning() {
  const enabled = useOptions().directory;
  const { data } = $api.useQuery("get", "/api/settings/directory", {}, { enabled });
  const trouble = enabled && data && troubleWith(data);
  if (!trouble) return null;
  return (
    <Alert color={trouble.color} title={trouble.title} icon={<IconAlertTriangle aria-hidden />}>
      {trouble.effect}{" "}
      <Anchor component={Link} to="/settings" hash="directory" c="inherit">
        Review the sync
      </Anchor>
    </Alert>
  );
}
