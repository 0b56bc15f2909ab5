import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { api, upload } from "@/api/client";
import { type Progress, readProgress } from "./readProgress";

export function useImport() {
  const [progress, setProgress] = useState<Progress>();
  const run = useMutation({
    async mutationFn(file: File) {
      const { data } = await api.POST("/api/users/import", { ...upload("file", file), parseAs: "stream" });
      return readProgress(data ?? new ReadableStream({ start: (empty) => empty.close() }), setProgress);
    },
    onSettled: () => setProgress(undefined),
  });
  return { run, progress };
}
