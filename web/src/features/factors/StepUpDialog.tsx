import { Button, Text } from "@mantine/core";
import { base, destination } from "@/api/base";
import { $api } from "@/api/client";
import { useRefusalDialog } from "@/api/useRefusalDialog";
import { Dialog } from "@/components/Dialog";
import { Loaded } from "@/components/Loaded";
import { ShowFactor } from "./ShowFactor";

/** Asks for a second factor whenever a call needs one that the session has not shown. */
export function StepUpDialog() {
  const settle = useRefusalDialog("stepUp");
  const methods = $api.useQuery("get", "/api/auth/methods", {}, { enabled: Boolean(settle) });
  if (!settle) return null;
  return (
    <Dialog title="Show your second factor" onClose={() => settle(false)}>
      <Text size="sm">Some apps here need one, and this session has not shown yours.</Text>
      <Loaded query={methods}>
        {(loaded) =>
          loaded.totp || loaded.passkeys.length > 0 ? (
            <ShowFactor methods={loaded} onShown={() => settle(true)} />
          ) : (
            <AddFactor />
          )
        }
      </Loaded>
    </Dialog>
  );
}

function AddFactor() {
  return (
    <>
      <Text size="sm">You have none yet. Add one, and try again when you are back here.</Text>
      <Button component="a" href={`${base}step-up?${new URLSearchParams({ next: destination() })}`} ml="auto">
        Add a second factor
      </Button>
    </>
  );
}
