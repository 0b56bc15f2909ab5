import { Button, type ButtonProps } from "@mantine/core";
import { useState } from "react";
import { isApiError } from "@/api/errors";
import { ErrorAlert } from "./ErrorAlert";

/** A button that does something with no form, and shows beneath itself why that failed. */
export function ActionButton({ action, ...button }: ButtonProps & { action: () => Promise<unknown> }) {
  const [pending, setPending] = useState(false);
  const [failure, setFailure] = useState<unknown>();

  function run() {
    setPending(true);
    setFailure(undefined);
    action()
      .catch((error: unknown) => isApiError(error, "cancelled") || setFailure(error))
      .finally(() => setPending(false));
  }

  return (
    <>
      <Button variant="default" loading={pending} onClick={run} {...button} />
      {failure !== undefined && <ErrorAlert error={failure} />}
    </>
  );
}
