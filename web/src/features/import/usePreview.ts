import { useState } from "react";
import { $api } from "@/api/client";
import type { Schemas } from "@/api/types";
import { type Choices, importRequest } from "./importRequest";

/** Previews a file again after each choice. The last report stays meanwhile, so that its fields keep the focus. */
export function usePreview() {
  const [choices, setChoices] = useState<Choices>();
  const [report, setReport] = useState<Schemas["ImportReport"]>();
  const request = $api.useMutation("post", "/api/users/import/preview");

  function show(next: Choices) {
    if (next.file !== choices?.file) setReport(undefined);
    setChoices(next);
    request.mutate(importRequest(next), { onSuccess: setReport });
  }

  return { choices, report, show, error: request.error, isPending: request.isPending };
}
