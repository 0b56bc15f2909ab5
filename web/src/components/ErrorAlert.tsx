import { Alert, Button } from "@mantine/core";
import { IconAlertCircle } from "@tabler/icons-react";
import { ApiError, messageOf } from "@/api/errors";

export function ErrorAlert({ error, onRetry }: { error: unknown; onRetry?: () => void }) {
  const message = messageOf(error);
  const details = Object.entries(error instanceof ApiError ? error.fields : {}).filter(
    ([, problem]) => !message.includes(problem),
  );
  return (
    <Alert color="red" icon={<IconAlertCircle aria-hidden />}>
      <div>{message}</div>
      {details.map(([field, problem]) => (
        <div key={field}>
          {field.replaceAll("_", " ")}: {problem}
        </div>
      ))}
      {onRetry && (
        <Button variant="default" size="xs" mt="xs" onClick={onRetry}>
          Try again
        </Button>
      )}
    </Alert>
  );
}
