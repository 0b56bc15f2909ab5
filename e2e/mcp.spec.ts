import { UnauthorizedError } from "@modelcontextprotocol/sdk/client/auth.js";
import type { Page } from "@playwright/test";
import type { Schemas } from "../web/src/api/types";
import type { Lab } from "./support/lab";
import { authorizeProgram, PROGRAM_NAME, resolveTestHosts, startMcpServer } from "./support/mcp";
import { startCaddy, startNginx } from "./support/proxies";
import { button, dialog, section } from "./support/screens";
import { OWNER, Stagedoor } from "./support/stagedoor";
import { expect, test } from "./support/test";

// Not localhost, which the Go SDK would accept even if a proxy passed it on.
const HOST = "tools.studio.test";
const THE_OWNER_AND_NO_TOKEN = { user: OWNER.username, authorization: false };

interface Guarded {
  door: Stagedoor;
  portal: string;
  address: string;
}

async function guardWithFlags(lab: Lab, upstream: string): Promise<Guarded> {
  const port = await lab.freePort();
  const origin = `http://${HOST}:${port}`;
  const flags = ["--public-url", origin, "--oauth-access"];
  const door = await Stagedoor.withOwner(lab, { port, upstream, flags });
  return { door, portal: `${origin}/_stagedoor`, address: `${origin}/mcp` };
}

function guardBehind(proxy: "nginx" | "caddy", style: "pass" | "forward_auth") {
  return async (lab: Lab, backend: string): Promise<Guarded> => {
    const [port, proxyPort] = [await lab.freePort(), await lab.freePort()];
    const portal = `http://door.studio.test:${port}`;
    const flags = ["--public-url", portal, "--trusted-proxies", "127.0.0.1/32"];
    const door = await Stagedoor.withOwner(lab, { port, flags });
    const app = await door.addApp({
      name: "Tools",
      url: `http://${HOST}:${proxyPort}`,
      preset: "mcp",
      ...(style === "pass" && { upstream: backend }),
    });
    const query = new URLSearchParams({ proxy, style, backend });
    const snippet = await door.call<string>("GET", `/api/apps/${app.id}/snippet?${query}`);
    await (proxy === "nginx" ? startNginx : startCaddy)(lab, snippet, proxyPort);
    return { door, portal, address: `${app.url}/mcp` };
  };
}

async function disconnect(page: Page) {
  const programs = section(page, "Connected programs");
  await programs.getByRole("button", { name: /^Disconnect/ }).click();
  await button(dialog(page), "Disconnect program").click();
  await expect(programs.getByText(PROGRAM_NAME)).toHaveCount(0);
}

test.beforeEach(({ lab }) => resolveTestHosts(lab));

test("the MCP server refuses the public host, so the tests below fail if that is passed on", async ({
  lab,
}) => {
  const direct = `${await startMcpServer(lab)}/mcp`;
  const refusal = async (url: string) => (await fetch(url, { method: "POST" })).text();
  expect(await refusal(direct.replace("127.0.0.1", HOST))).toContain("invalid Host header");
  expect(await refusal(direct)).not.toContain("invalid Host header");
});

// With forward auth the stream does not pass through Stagedoor, which therefore cannot cut it.
const setups = [
  { name: "with --oauth-access", guard: guardWithFlags, cutsStreams: true },
  { name: "behind nginx's pass snippet", guard: guardBehind("nginx", "pass"), cutsStreams: true },
  { name: "behind nginx's forward auth", guard: guardBehind("nginx", "forward_auth"), cutsStreams: false },
  { name: "behind Caddy's forward auth", guard: guardBehind("caddy", "forward_auth"), cutsStreams: false },
];

for (const { name, guard, cutsStreams } of setups) {
  test(`${name}, the official MCP client signs in, calls, refreshes and is disconnected`, async ({
    page,
    lab,
  }) => {
    const { portal, address } = await guard(lab, await startMcpServer(lab));
    const { memory, connect } = await authorizeProgram(lab, page, address);
    const first = await connect();
    expect(await first.whoami()).toEqual(THE_OWNER_AND_NO_TOKEN);

    await test.step("a refused access token is refreshed without the person", async () => {
      const { access_token: token = "", refresh_token } = memory.tokens() ?? {};
      const body = new URLSearchParams({ client_id: memory.clientInformation()?.client_id ?? "", token });
      expect((await fetch(`${portal}/oauth/revoke`, { method: "POST", body })).status).toBe(200);
      expect(await first.whoami()).toEqual(THE_OWNER_AND_NO_TOKEN);
      expect(memory.tokens()?.access_token).not.toBe(token);
      expect(memory.tokens()?.refresh_token).not.toBe(refresh_token);
      await first.close();
    });

    await test.step("disconnecting it on Account sends it back to the person", async () => {
      const second = await connect();
      await page.goto(`${portal}/account`);
      await expect(section(page, "Connected programs")).toContainText(PROGRAM_NAME);
      await expect.poll(second.stream).toBe("open");
      await disconnect(page);
      if (cutsStreams) await expect.poll(second.stream).toBe("ended");
      await expect(second.whoami()).rejects.toThrow(UnauthorizedError);
    });
  });
}

test("with audit_writes, a call's event names the person, the program and the tool", async ({
  page,
  lab,
}) => {
  const { door, address } = await guardWithFlags(lab, await startMcpServer(lab));
  const { apps } = await door.call<Schemas["AppList"]>("GET", "/api/apps");
  await door.call("PUT", `/api/apps/${apps[0]?.id}`, { audit_writes: true });
  const { connect } = await authorizeProgram(lab, page, address);
  // This version of the SDK does not send the header itself.
  await (await connect({ "Mcp-Name": "whoami" })).whoami();

  const events = async () =>
    (await door.call<Schemas["AuditList"]>("GET", "/api/audit?action=app.write")).events;
  await expect.poll(events).toContainEqual(
    expect.objectContaining({
      actor_type: "program",
      actor_name: OWNER.username,
      key_name: PROGRAM_NAME,
      detail: expect.stringContaining("whoami"),
    }),
  );
});
