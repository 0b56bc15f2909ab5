import { execFileSync } from "node:child_process";
import type { Page } from "@playwright/test";
import { expect } from "@playwright/test";
import type { Schemas } from "../../web/src/api/types";
import type { Lab, Running } from "./lab";
import { built } from "./programs";

export interface Person {
  username: string;
  password: string;
}

export const OWNER: Person = { username: "ada", password: "velvet curtain lantern oboe" };
export const NEW_PASSWORD = "greasepaint matinee tangerine rope";

export interface Launch {
  flags?: string[];
  upstream?: string;
  env?: NodeJS.ProcessEnv;
  /** For a test that has to know the port beforehand. */
  port?: number;
  /** The path of --public-url, if that flag has one. */
  subPath?: string;
}

/** The built binary, serving from a fresh data folder. */
export class Stagedoor {
  readonly origin: string;
  /** Where Stagedoor's own pages are, with no trailing slash. */
  readonly base: string;
  private readonly binary = built(process.env.STAGEDOOR_BIN ?? "bin/stagedoor");
  private process?: Running;
  private ownerKey?: string;

  private constructor(
    private readonly lab: Lab,
    readonly port: number,
    private readonly launch: Launch,
  ) {
    this.origin = `http://localhost:${port}`;
    this.base = this.origin + (launch.upstream ? "/_stagedoor" : (launch.subPath ?? ""));
  }

  /** A server that nobody has set up yet. */
  static async fresh(lab: Lab, launch: Launch = {}): Promise<Stagedoor> {
    const door = new Stagedoor(lab, launch.port ?? (await lab.freePort()), launch);
    await door.start();
    return door;
  }

  /** A server whose first account is OWNER. */
  static async withOwner(lab: Lab, launch: Launch = {}): Promise<Stagedoor> {
    const door = await Stagedoor.fresh(lab, { ...launch, flags: ["--open-setup", ...(launch.flags ?? [])] });
    const body = { ...OWNER, display_name: "Ada Lovelace" };
    door.ownerKey = (await door.call<Schemas["LoginResult"]>("POST", "/api/auth/setup", body)).token;
    return door;
  }

  async start() {
    const { flags = [], upstream, env } = this.launch;
    const args = ["serve", "--listen", `127.0.0.1:${this.port}`, "--data-dir", "data", ...flags];
    if (upstream) args.push("--upstream", upstream);
    this.process = await this.lab.start(this.binary, args, this.port, { env });
    expect((await this.request("GET", "/health")).status).toBe(200);
  }

  async stop(signal?: NodeJS.Signals) {
    await this.process?.stop(signal);
  }

  /** Lets `call` act as the owner, once a browser has made that account. */
  async signInAsOwner() {
    this.ownerKey = await this.bearer(OWNER);
  }

  async setupLink(): Promise<string> {
    const find = () => /http\S+\/setup#code=\S+/.exec(this.process?.output() ?? "")?.[0] ?? "";
    await expect.poll(find).not.toBe("");
    return find();
  }

  cli(...args: string[]): string {
    const { folder, env } = this.lab;
    return execFileSync(this.binary, [...args, "--data-dir", "data"], {
      cwd: folder,
      env,
      encoding: "utf8",
      stdio: "pipe",
    });
  }

  request(method: string, route: string, body?: unknown, key?: string): Promise<Response> {
    const headers = new Headers({ Connection: "close" });
    if (key) headers.set("Authorization", `Bearer ${key}`);
    if (body) headers.set("Content-Type", "application/json");
    return fetch(this.base.replace("localhost", "127.0.0.1") + route, {
      method,
      headers,
      body: JSON.stringify(body),
    });
  }

  /** Calls the API, as the owner unless given a key, and insists that it succeeds. */
  async call<T>(method: string, route: string, body?: unknown, key = this.ownerKey): Promise<T> {
    const response = await this.request(method, route, body, key);
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${route}: ${response.status} ${text}`);
    return response.headers.get("Content-Type")?.includes("json") ? JSON.parse(text) : (text as T);
  }

  /** The status that `me` gives for a key: 200 while it lives. */
  async statusOf(key: string): Promise<number> {
    return (await this.request("GET", "/api/auth/me", undefined, key)).status;
  }

  async bearer(person: Person): Promise<string> {
    const { username, password } = person;
    return (await this.call<{ token: string }>("POST", "/api/auth/login", { username, password })).token;
  }

  /** Adds someone who has already replaced their temporary password. */
  async addPerson(username: string, fields: Partial<Schemas["CreateUserRequest"]> = {}) {
    const added = await this.call<Schemas["NewUser"]>("POST", "/api/users", {
      username,
      role: "user",
      ...fields,
    });
    const key = await this.bearer({ username, password: added.temporary_password });
    const person = { id: added.user.id, username, password: "understudy biscuit trapdoor waltz" };
    await this.call("PUT", `/api/users/${person.id}/password`, { new_password: person.password }, key);
    return person;
  }

  addKey(fields: Partial<Schemas["CreateKeyRequest"]> = {}) {
    return this.call<Schemas["NewKey"]>("POST", "/api/keys", { name: "Script", ...fields });
  }

  addApp(fields: Schemas["CreateAppRequest"]) {
    return this.call<Schemas["App"]>("POST", "/api/apps", fields);
  }

  /** Opens a route already signed in, for tests that are about something other than Login. */
  async visit(page: Page, route: string, { username, password }: Person = OWNER) {
    const response = await page.request.post(`${this.base}/api/auth/login`, {
      headers: { "X-Requested-With": "stagedoor" },
      data: { username, password, transport: "cookie" },
    });
    await expect(response).toBeOK();
    await page.goto(this.base + route);
  }
}
