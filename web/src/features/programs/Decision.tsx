import { Button, Group } from "@mantine/core";
import { useMutation } from "@tanstack/react-query";
import { isApiError } from "@/api/errors";
import { ErrorAlert } from "@/components/ErrorAlert";
import { useInView } from "./useInView";

interface Props {
  grantLabel: string;
  /** True where granting would be of no use, so that it does not look like the thing to do. */
  discouraged?: boolean;
  onAnswer: (granted: boolean) => Promise<unknown>;
}

/** Deny and its opposite. It is no form and takes no focus, so that a stray Enter answers nothing. */
export function Decision({ grantLabel, discouraged, onAnswer }: Props) {
  const inView = useInView();
  const { mutate, isPending, variables, error } = useMutation({ mutationFn: onAnswer });
  const granting = isPending && variables;
  const denying = isPending && !variables;
  return (
    <>
      {error && !isApiError(error, "cancelled") && <ErrorAlert error={error} />}
      <Group grow gap="sm">
        <Button
          variant="default"
          size="md"
          loading={denying}
          disabled={granting}
          onClick={() => mutate(false)}
        >
          Deny
        </Button>
        <Button
          variant={discouraged ? "default" : undefined}
          size="md"
          loading={granting}
          disabled={!inView || denying}
          onClick={() => mutate(true)}
        >
          {grantLabel}
        </Button>
      </Group>
    </>
  );
}
