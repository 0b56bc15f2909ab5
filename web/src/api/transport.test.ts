import { expect, test, vi } from "vitest";
import { createTransport } from "./transport";

const request = () => new Request("http://localhost/api/keys", { method: "POST", body: "payload" });
const refusal = (status: number, error: string) => Response.json({ error, message: "No." }, { status });

test("a call that needs fresh proof is sent again, body and all, once that is given", async () => {
  let proved = false;
  const send = createTransport(
    async (sent) => {
      const body = await sent.text();
      return proved ? new Response(body) : refusal(403, "reauthentication_required");
    },
    {
      reauthenticate: async () => {
        proved = true;
        return true;
      },
    },
  );
  expect(await (await send(request())).text()).toBe("payload");
});

test.each([
  [false, "cancelled"],
  [true, "reauthentication_required"],
])("proof is asked for only once (given: %s)", async (given, error) => {
  const reauthenticate = vi.fn(async () => given);
  const send = createTransport(async () => refusal(403, "reauthentication_required"), { reauthenticate });
  await expect(send(request())).rejects.toMatchObject({ error });
  expect(reauthenticate).toHaveBeenCalledOnce();
});

test.each([
  ["invalid_token", 1, async () => refusal(401, "invalid_token")],
  ["invalid_password", 0, async () => refusal(401, "invalid_password")],
  ["unavailable", 0, async () => refusal(503, "unavailable")],
  ["unexpected_reply", 0, async () => new Response("<h1>Bad gateway</h1>", { status: 502 })],
  ["network", 0, () => Promise.reject(new TypeError("Failed to fetch"))],
])("%s puts the session in doubt %d times", async (error, doubts, fetch) => {
  const invalidSession = vi.fn();
  await expect(createTransport(fetch, { invalidSession })(request())).rejects.toMatchObject({ error });
  expect(invalidSession).toHaveBeenCalledTimes(doubts);
});
