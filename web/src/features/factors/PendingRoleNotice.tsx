import { Alert, Button, Group } from "@mantine/core";
import { Link } from "@tanstack/react-router";
import { $api, refusalHandlers } from "@/api/client";
import type { Role } from "@/api/types";
import { recheckAccess } from "@/session/access";
import { roleNames } from "@/session/roles";

async function showFactor() {
  if (await refusalHandlers.reauthenticate?.()) recheckAccess();
}

/** Tells someone who was promoted why their new role has no effect yet. */
export function PendingRoleNotice({ role }: { role: Role }) {
  const { data: methods } = $api.useQuery("get", "/api/auth/methods");
  return (
    <Alert color="yellow" title={`Your new role, ${roleNames[role]}, needs a second factor`} mb="lg">
      <Group justify="space-between">
        Until you have shown one, you keep the role that you had.
        {methods &&
          (methods.totp || methods.passkeys.length > 0 ? (
            <Button variant="default" size="xs" onClick={showFactor}>
              Show it now
            </Button>
          ) : (
            <Button variant="default" size="xs" component={Link} to="/account#factors">
              Set one up
            </Button>
          ))}
      </Group>
    </Alert>
  );
}
