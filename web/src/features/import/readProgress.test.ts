import { expect, test } from "vitest";
import { readProgress } from "./readProgress";

/** One byte at a time, so that lines and characters are split at every possible place. */
function trickle(text: string) {
  return new ReadableStream<Uint8Array>({
    start(controller) {
      for (const byte of new TextEncoder().encode(text)) controller.enqueue(Uint8Array.of(byte));
      controller.close();
    },
  });
}

test("reports each step and returns the result, however the bytes arrive", async () => {
  const seen: number[] = [];
  const reply =
    '{"done":1,"total":3}\n{"done":2,"total":3}\n{"done":3,"total":3,"result":{"notes":["Zoë"]}}\n';
  const result = await readProgress(trickle(reply), ({ done }) => seen.push(done));
  expect(seen).toEqual([1, 2]);
  expect(result.notes).toEqual(["Zoë"]);
});

test.each([
  ["conflict", '{"done":1,"total":3,"error":{"error":"conflict","message":"Taken."}}\n'],
  ["network", '{"done":1,"total":3}\n{"done":2,'],
])("a reply that ends badly is a %s error, never a success", async (error, reply) => {
  await expect(readProgress(trickle(reply), () => {})).rejects.toMatchObject({ error });
});
