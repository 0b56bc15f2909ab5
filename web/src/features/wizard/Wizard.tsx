import { Box, Button, Group, Progress, Text } from "@mantine/core";
import { useNavigate } from "@tanstack/react-router";
import { useState } from "react";
import { $api } from "@/api/client";
import { Page } from "@/components/Page";
import { useToast } from "@/components/Toasts";
import { KeyStep } from "./KeyStep";
import { NameStep, ThemeStep } from "./SettingSteps";

const steps = [NameStep, ThemeStep, KeyStep];

export function Wizard() {
  const [index, setIndex] = useState(0);
  const update = $api.useMutation("put", "/api/settings");
  const navigate = useNavigate();
  const toast = useToast();
  const Step = steps[index] ?? KeyStep;

  function finish() {
    update.mutateAsync({ body: { wizard_done: true } }).then(() => navigate({ to: "/" }), toast.failed);
  }

  return (
    <Box maw="46rem">
      <Page title="Welcome" lead="Three short steps. Skip any of them: each can be done later.">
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
        <Step onDone={index + 1 < steps.length ? () => setIndex(index + 1) : finish} />
      </Page>
    </Box>
  );
}
