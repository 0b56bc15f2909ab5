import { Box, Button, Group, Progress, Text } from "@mantine/core";
import { useNavigate } from "@tanstack/react-router";
import type { ComponentType } from "react";
import { $api } from "@/api/client";
import { Page } from "@/components/Page";
import { useToast } from "@/components/Toasts";
import { useSearchParam } from "@/components/useSearchState";
import type { StepProps } from "./SettingSteps";

export function Wizard({ steps }: { steps: ComponentType<StepProps>[] }) {
  // In the address, so that a restart with --public-url and a reload come back to the same step.
  const [step, setStep] = useSearchParam("step", "1");
  const index = steps[Number(step) - 1] ? Number(step) - 1 : 0;
  const update = $api.useMutation("put", "/api/settings");
  const navigate = useNavigate();
  const toast = useToast();
  const Step = steps[index];

  function finish() {
    update.mutateAsync({ body: { wizard_done: true } }).then(() => navigate({ to: "/" }), toast.failed);
  }

  return (
    <Box maw="46rem">
      <Page title="Welcome" lead="A few short steps. Skip any of them: each can be done later.">
        <div>
          <Group justify="space-between" mb={6}>
            <Text size="sm" fw={600} aria-live="polite">
              Step {index + 1} of {steps.length}
            </Text>
            <Button variant="subtle" size="compact-sm" onClick={finish}>
              Skip the rest
            </Button>
          </Group>
          <Progress value={((index + 1) / steps.length) * 100} size="sm" aria-label="Progress" />
        </div>
        {Step && <Step onDone={index + 1 < steps.length ? () => setStep(String(index + 2)) : finish} />}
      </Page>
    </Box>
  );
}
