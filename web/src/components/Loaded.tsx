import { Skeleton, Stack, VisuallyHidden } from "@mantine/core";
import type { ReactNode } from "react";
import { isApiError } from "@/api/errors";
import { ErrorAlert } from "./ErrorAlert";

interface Props<T> {
  query: { data: T | undefined; error: unknown; refetch: () => unknown };
  children: (data: T) => ReactNode;
}

/** The loading and error states of a query, around whatever shows its data. */
export function Loaded<T>({ query, children }: Props<T>) {
  const retry = isApiError(query.error, "not_found") ? undefined : () => query.refetch();
  return (
    <>
      {Boolean(query.error) && <ErrorAlert error={query.error} onRetry={retry} />}
      {query.data !== undefined ? children(query.data) : !query.error && <Placeholder />}
    </>
  );
}

function Placeholder() {
  return (
    <Stack gap="xs" role="status">
      <VisuallyHidden>Loading</VisuallyHidden>
      <Skeleton height={44} />
      <Skeleton height={44} />
      <Skeleton height={44} />
    </Stack>
  );
}
