import { createHash, randomBytes } from "node:crypto";
import http from "node:http";
import { expect, type Page } from "@playwright/test";
import type { Schemas } from "../../web/src/api/types";
import { listen } from "./apps";
import type { Lab } from "./lab";
import { button, heading } from "./screens";
import type { Stagedoor } from "./stagedoor";

/** Starts a server that answers every request with the name that the gate gave it. */
export async function startEcho(lab: Lab): Promise<string> {
  const port = await lab.freePort();
  const server = http.createServer((request, response) => {
    response.setHeader("Content-Type", "text/plain");
    response.end(`Hello, ${request.headers["remote-user"] ?? "stranger"}`);
  });
  await listen(lab, server, port);
  return `http://127.0.0.1:${port}`;
}

export async function addTools(lab: Lab, door: Stagedoor, fields: Partial<Schemas["CreateAppRequest"]> = {}) {
  const url = `http://tools.test:${door.port}`;
  return door.addApp({ name: "Edit tools", url, upstream: await startEcho(lab), ...fields });
}

/** The status of a POST to an app. It uses node:http, because fetch cannot set Host. */
export function postTo({ url }: Schemas["App"], token: string): Promise<number | undefined> {
  const { host, port } = new URL(url);
  const headers = { Host: host, Authorization: `Bearer ${token}`, Connection: "close" };
  return new Promise((resolve, reject) => {
    http
      .request({ host: "127.0.0.1", port, method: "POST", path: "/mcp", headers }, (response) =>
        resolve(response.resume().statusCode),
      )
      .on("error", reject)
      .end();
  });
}

export async function postForm<T>(door: Stagedoor, route: string, fields: Record<string, string>) {
  const url = door.base.replace("localhost", "127.0.0.1") + route;
  const response = await fetch(url, { method: "POST", body: new URLSearchParams(fields) });
  return (await response.json()) as T & { error?: string };
}

/** Registers a program as an MCP client does, and returns the two steps that are left to it. */
export async function registerProgram(door: Stagedoor, app: Schemas["App"], name: string, redirect: string) {
  const registration = { client_name: name, redirect_uris: [redirect] };
  const response = await door.request("POST", "/oauth/register", registration);
  expect(response.status).toBe(201);
  const { client_id }: Schemas["Registration"] = await response.json();
  const verifier = randomBytes(32).toString("base64url");
  const common = { client_id, redirect_uri: redirect, resource: `${app.url}/mcp` };
  const query = new URLSearchParams({
    ...common,
    response_type: "code",
    code_challenge: createHash("sha256").update(verifier).digest("base64url"),
    code_challenge_method: "S256",
  });
  return {
    link: `${door.base}/oauth/authorize?${query}`,
    async exchange(returnedTo: string) {
      const code = new URL(returnedTo).searchParams.get("code") ?? "";
      const fields = { ...common, grant_type: "authorization_code", code, code_verifier: verifier };
      return (await postForm<Schemas["OAuthTokens"]>(door, "/oauth/token", fields)).access_token;
    },
  };
}

/** Has whoever is signed in to the page allow a new program, and returns its token. */
export async function connectProgram(
  lab: Lab,
  door: Stagedoor,
  page: Page,
  app: Schemas["App"],
  name: string,
) {
  const program = await registerProgram(door, app, name, `${await startEcho(lab)}/callback`);
  await page.goto(program.link);
  await expect(heading(page, `Allow access to ${app.name}?`)).toBeVisible();
  await button(page, "Allow").click();
  await page.waitForURL(/\/callback\?/);
  return program.exchange(page.url());
}
