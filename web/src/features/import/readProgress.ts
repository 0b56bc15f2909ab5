import { ApiError } from "@/api/errors";
import type { Schemas } from "@/api/types";

export type Progress = Schemas["ImportProgress"];

/** Follows an import's reply, one JSON object a line, to its result. */
export async function readProgress(
  stream: ReadableStream<Uint8Array>,
  onProgress: (progress: Progress) => void,
): Promise<Schemas["ImportReport"]> {
  for await (const line of lines(stream)) {
    const progress: Progress = JSON.parse(line);
    if (progress.error) throw new ApiError(progress.error.error, progress.error.message);
    if (progress.result) return progress.result;
    onProgress(progress);
  }
  throw new ApiError(
    "network",
    "The connection dropped before the import ended. Either everyone was imported or nobody was: look at the list.",
  );
}

/** Yields whole lines until the stream ends or breaks. */
async function* lines(stream: ReadableStream<Uint8Array>) {
  const reader = stream.getReader();
  const decoder = new TextDecoder();
  let rest = "";
  for (;;) {
    const chunk = await reader.read().catch(() => undefined);
    if (!chunk?.value) return;
    const parts = (rest + decoder.decode(chunk.value, { stream: true })).split("\n");
    rest = parts.pop() ?? "";
    yield* parts.filter(Boolean);
  }
}
