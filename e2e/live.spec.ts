import { writeFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { io, type ManagerOptions, type Socket, type SocketOptions } from "socket.io-client";
import type { Lab } from "./support/lab";
import { repository } from "./support/programs";
import { button, checkScreen } from "./support/screens";
import { OWNER, Stagedoor } from "./support/stagedoor";
import { expect, test } from "./support/test";

/** Connects the real client, and records every event that it gets. */
function connect(lab: Lab, door: Stagedoor, options: Partial<ManagerOptions & SocketOptions>) {
  const socket: Socket = io(`http://127.0.0.1:${door.port}`, {
    forceNew: true,
    reconnection: false,
    ...options,
  });
  lab.defer(() => socket.disconnect());
  const events = new Map<string, unknown>();
  socket.onAny((name, payload) => events.set(name, payload));
  for (const name of ["connect_error", "disconnect"]) socket.on(name, (cause) => events.set(name, cause));
  return {
    socket,
    events,
    names: () => [...events.keys()],
    hello: () => socket.timeout(10_000).emitWithAck("client:hello"),
  };
}

async function sessionCookie(door: Stagedoor): Promise<string> {
  const response = await fetch(`http://127.0.0.1:${door.port}/api/auth/login`, {
    method: "POST",
    headers: { "Content-Type": "application/json", "X-Requested-With": "test" },
    body: JSON.stringify({ ...OWNER, transport: "cookie" }),
  });
  return response.headers
    .getSetCookie()
    .map((cookie) => cookie.split(";")[0])
    .join("; ");
}

for (const transports of [["websocket"], ["polling"], ["polling", "websocket"]]) {
  test(`over ${transports.join(" then ")}, an API key is greeted, and told when it is deleted`, async ({
    lab,
    door,
  }) => {
    const { id, key } = await door.addKey();
    const client = connect(lab, door, { transports, auth: { apiKey: key } });
    expect(await client.hello()).toMatchObject({ user: { username: OWNER.username } });

    await door.call("DELETE", `/api/keys/${id}`);
    await expect.poll(client.names).toEqual(["session:expired", "disconnect"]);
    expect(client.events.get("session:expired")).toEqual({ message: expect.any(String) });
  });
}

test("a cookie connects only from Stagedoor's own origin, and nobody connects without a live key", async ({
  lab,
  door,
}) => {
  const Cookie = await sessionCookie(door);
  const from = (Origin: string) => ({ transports: ["websocket"], extraHeaders: { Cookie, Origin } });
  const welcome = connect(lab, door, from(`http://127.0.0.1:${door.port}`));
  expect(await welcome.hello()).toMatchObject({ user: { username: OWNER.username } });

  for (const transports of [["websocket"], ["polling"], ["polling", "websocket"]]) {
    for (const [code, options] of [
      ["csrf", from("http://stranger.test")],
      ["invalid_token", {}],
      ["invalid_token", { auth: { apiKey: `dbb_${"0".repeat(32)}` } }],
    ] as const) {
      const client = connect(lab, door, { ...options, transports });
      await expect.poll(client.names).toEqual(["connect_error"]);
      expect(client.events.get("connect_error")).toMatchObject({ message: code, data: { error: code } });
    }
  }
});

test("a refused client connects again with a better key", async ({ lab, door }) => {
  const { key } = await door.addKey();
  const client = connect(lab, door, {});
  client.socket.once("connect_error", () => {
    client.socket.auth = { apiKey: key };
    client.socket.connect();
  });
  expect(await client.hello()).toMatchObject({ user: { username: OWNER.username } });
});

for (const [flags, outcome] of [
  [["--allowed-origins", "null,file://"], OWNER.username],
  [[], "forbidden"],
] as const) {
  test(`a panel's WebSocket gets "${outcome}" with ${flags.join(" ") || "no flag"}`, async ({
    page,
    lab,
  }) => {
    const door = await Stagedoor.withOwner(lab, { flags: [...flags] });
    const panel = path.join(lab.folder, "panel.html");
    writeFileSync(panel, "<!doctype html><title>Panel</title>");
    await page.goto(pathToFileURL(panel).href);
    await page.addScriptTag({
      path: path.join(repository, "node_modules/socket.io-client/dist/socket.io.js"),
    });
    const greet = (auth: { apiKey?: string }, transports = ["websocket"]) =>
      page.evaluate(
        ({ origin, auth, transports }) =>
          new Promise((resolve) => {
            const options = { auth, transports, forceNew: true };
            const socket = (window as unknown as { io: typeof io }).io(origin, options);
            socket.on("connect_error", (error) => resolve(error.message));
            socket.emitWithAck("client:hello").then(({ user }) => resolve(user.username));
          }),
        { origin: door.origin, auth, transports },
      );
    expect(await greet({ apiKey: (await door.addKey()).key })).toBe(outcome);
    expect(await greet({})).toBe("csrf");
    if (flags.length > 0)
      expect(await greet({ apiKey: (await door.addKey()).key }, ["polling"])).toBe(outcome);
  });
}

test("a page that is refused for having too many connections tries again", async ({ page, lab, door }) => {
  const { key } = await door.addKey();
  const others: ReturnType<typeof connect>[] = [];
  for (let i = 0; i < 100; i++) {
    const other = connect(lab, door, { transports: ["websocket"], auth: { apiKey: key } });
    await other.hello();
    others.push(other);
  }
  const frames: string[] = [];
  page.on("websocket", (socket) => socket.on("framereceived", ({ payload }) => frames.push(String(payload))));
  await door.visit(page, "/");
  await expect.poll(() => frames.join()).toContain("too_many_attempts");
  for (const other of others) other.socket.disconnect();
  await expect.poll(() => frames.join(), { timeout: 20_000 }).toContain('40{"sid"');
});

test("an open socket is not activity: the session is warned, then expires", async ({ lab }) => {
  const door = await Stagedoor.withOwner(lab, { flags: ["--session-idle", "3s"] });
  const client = connect(lab, door, {
    transports: ["websocket"],
    extraHeaders: { Cookie: await sessionCookie(door) },
  });
  await expect.poll(client.names).toEqual(["session:expiring", "session:expired", "disconnect"]);
  expect(client.events.get("session:expiring")).toEqual({ expires_at: expect.stringMatching(/^\d{4}-.+Z$/) });
});

test("five minutes before the end the page warns, and offers to stay signed in", async ({ page, lab }) => {
  const door = await Stagedoor.withOwner(lab, { flags: ["--session-idle", "5m3s"] });
  await door.visit(page, "/keys");
  await expect(page.getByText("No keys yet")).toBeVisible();
  const warning = page.getByText("Your session ends in 5 minutes.");
  await expect(warning).toBeVisible();
  await checkScreen(page, "expiry-warning");

  const clicked = Date.now();
  const reply = page.waitForResponse("**/api/auth/me");
  await button(page, "Stay signed in").click();
  await expect(warning).toBeHidden();
  const { session } = await (await reply).json();
  expect(Date.parse(session.expires_at) - clicked).toBeGreaterThan(5 * 60_000);
});

test("a session at its absolute limit is warned with no offer", async ({ page, lab }) => {
  const door = await Stagedoor.withOwner(lab, { flags: ["--session-idle", "4m", "--session-max", "4m"] });
  await door.visit(page, "/");
  await expect(page.getByText("It cannot be extended")).toBeVisible();
  await expect(button(page, "Stay signed in")).toBeHidden();
});
