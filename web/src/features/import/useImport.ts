import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { api } from "@/api/client";
import { type Choices, importRequest } from "./importRequest";
import { type Progress, readProgress } from "./readProgress";

export function useImport() {
  const [progress, setProgress] = useState<Progress>();
  const run = useMutation({
    async mutationFn(choices: Choices) {
      const { data } = await api.POST("/api/users/import", { ...importRequest(choices), parseAs: "stream" });
      return readProgress(data ?? new ReadableStream({ start: (empty) => empty.close() }), setProgress);
    },
    onSettled: () => setProgress(undefined),
  });
  return { run, progress };
}
