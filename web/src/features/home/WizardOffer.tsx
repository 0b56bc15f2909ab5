import { Alert, Button, Group } from "@mantine/core";
import { Link } from "@tanstack/react-router";
import { $api } from "@/api/client";

export function WizardOffer() {
  const { data } = $api.useQuery("get", "/api/settings");
  if (!data || data.wizard_done) return null;
  return (
    <Alert role="note">
      <Group justify="space-between">
        <span>
          <b>Make it yours.</b> Name this installation, guard a first app and invite people.
        </span>
        <Button component={Link} to="/welcome" size="xs">
          Finish setting up
        </Button>
      </Group>
    </Alert>
  );
}
