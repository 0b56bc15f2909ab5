import dns from "node:dns";
import http from "node:http";
import { type OAuthClientProvider, UnauthorizedError } from "@modelcontextprotocol/sdk/client/auth.js";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import type { OAuthClientInformationMixed, OAuthTokens } from "@modelcontextprotocol/sdk/shared/auth.js";
import { expect, type Page } from "@playwright/test";
import { listen } from "./apps";
import type { Lab } from "./lab";
import { built } from "./programs";
import { button, signIn } from "./screens";

export const PROGRAM_NAME = "Script reader";

/** Starts a server made with the official Go SDK, and returns its origin. */
export async function startMcpServer(lab: Lab): Promise<string> {
  const port = await lab.freePort();
  await lab.start(built("bin/mcpserver"), ["--port", String(port)], port);
  return `http://127.0.0.1:${port}`;
}

/** Has made-up hosts lead to this machine in Node, as they do in the browser, until the test ends. */
export function resolveTestHosts(lab: Lab) {
  const { lookup } = dns;
  const patched = (host: string, ...rest: unknown[]) =>
    Reflect.apply(lookup, dns, [host.endsWith(".test") ? "127.0.0.1" : host, ...rest]);
  Object.assign(dns, { lookup: patched });
  lab.defer(() => Object.assign(dns, { lookup }));
}

/** Follows a program's link in a browser that is signed out, and consents as the owner. */
export async function allowAccess(page: Page, link: string) {
  await page.goto(link);
  await signIn(page);
  await expect(page.getByRole("heading", { name: /^Allow access to .+\?$/ })).toBeVisible();
  await button(page, "Allow").click();
}

/** What a program gives the SDK: somewhere to keep things, and no knowledge of Stagedoor. */
class Memory implements OAuthClientProvider {
  /** Where the SDK last wanted to send the person. */
  link = "";
  private client?: OAuthClientInformationMixed;
  private kept?: OAuthTokens;
  private verifier = "";

  constructor(readonly redirectUrl: string) {}

  get clientMetadata() {
    return {
      client_name: PROGRAM_NAME,
      redirect_uris: [this.redirectUrl],
      grant_types: ["authorization_code", "refresh_token"],
      response_types: ["code"],
      token_endpoint_auth_method: "none",
    };
  }
  clientInformation = () => this.client;
  tokens = () => this.kept;
  codeVerifier = () => this.verifier;
  saveClientInformation(client: OAuthClientInformationMixed) {
    this.client = client;
  }
  saveTokens(tokens: OAuthTokens) {
    this.kept = tokens;
  }
  saveCodeVerifier(verifier: string) {
    this.verifier = verifier;
  }
  redirectToAuthorization(link: URL) {
    this.link = link.href;
  }
  invalidateCredentials(scope: string) {
    if (scope === "all" || scope === "tokens") this.kept = undefined;
  }
}

/** Has the official TypeScript SDK, given only an address, get its tokens from the person at the page. */
export async function authorizeProgram(lab: Lab, page: Page, address: string) {
  const port = await lab.freePort();
  await listen(
    lab,
    http.createServer((_, response) => response.end("You can close this page.")),
    port,
  );
  const memory = new Memory(`http://127.0.0.1:${port}/callback`);
  const newClient = () => new Client({ name: PROGRAM_NAME, version: "1.0.0" });

  const first = new StreamableHTTPClientTransport(new URL(address), { authProvider: memory });
  await expect(newClient().connect(first)).rejects.toThrow(UnauthorizedError);
  await allowAccess(page, memory.link);
  await page.waitForURL(`${memory.redirectUrl}?*`);
  await first.finishAuth(new URL(page.url()).searchParams.get("code") ?? "");

  /** Opens an MCP session. `stream` is the state of the first event stream that the SDK holds open in it. */
  async function connect(headers?: Record<string, string>) {
    let stream: "unopened" | "open" | "ended" = "unopened";
    async function watchingFetch(url: string | URL, init?: RequestInit) {
      const response = await fetch(url, init);
      const isStream = init?.method === "GET" && response.headers.get("Content-Type") === "text/event-stream";
      if (isStream && stream === "unopened") {
        stream = "open";
        const end = () => {
          stream = "ended";
        };
        response.clone().text().then(end, end);
      }
      return response;
    }
    const client = newClient();
    lab.defer(() => client.close());
    const options = { authProvider: memory, fetch: watchingFetch, requestInit: { headers } };
    await client.connect(new StreamableHTTPClientTransport(new URL(address), options));
    return {
      stream: () => stream,
      whoami: async () => (await client.callTool({ name: "whoami", arguments: {} })).structuredContent,
      close: () => client.close(),
    };
  }
  return { memory, connect };
}
