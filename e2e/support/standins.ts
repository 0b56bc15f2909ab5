import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { expect } from "@playwright/test";
import type { Schemas } from "../../web/src/api/types";
import type { Lab } from "./lab";
import { built } from "./programs";
import type { Stagedoor } from "./stagedoor";

type Provider = "github" | "oidc";

interface Addresses extends Record<Provider, { url: string; client_id: string; client_secret: string }> {
  control: string;
  smtp: { host: string; port: number };
}

export const LABELS = { github: "GitHub", oidc: "Studio ID" };

/** Local stand-ins for GitHub, an OIDC provider and a mail server. Both providers know Robin Okafor, robin@example.com. */
export async function startStandins(lab: Lab) {
  const child = spawn(built("bin/standins"), { stdio: ["pipe", "pipe", "inherit"] });
  lab.defer(() => child.stdin.end());
  const [line] = await once(createInterface(child.stdout), "line");
  const addresses: Addresses = JSON.parse(line);

  async function control(method: string, route: string, body?: unknown) {
    const response = await fetch(addresses.control + route, { method, body: JSON.stringify(body) });
    expect(response.status, `${method} ${route}`).toBe(200);
    return response;
  }

  const nextMail = async (): Promise<{ to: string; text: string }> =>
    (await control("GET", "/mail?wait=10s")).json();

  return {
    ...addresses,
    control,
    nextMail,

    addProvider(door: Stagedoor, kind: Provider, fields: Partial<Schemas["CreateProviderRequest"]> = {}) {
      const { url, ...client } = addresses[kind];
      return door.call("POST", "/api/providers", {
        kind,
        label: LABELS[kind],
        base_url: url,
        ...client,
        ...fields,
      });
    },

    addEmail(door: Stagedoor) {
      return door.call("PUT", "/api/settings/email", {
        ...addresses.smtp,
        security: "none",
        from: "door@example.com",
      });
    },

    /** The link in the next mail, which must be for this address. */
    async mailedLink(address: string): Promise<string> {
      const { to, text } = await nextMail();
      expect(to).toContain(address);
      return /http\S+#token=\S+/.exec(text)?.[0] ?? `no link in: ${text}`;
    },
  };
}
