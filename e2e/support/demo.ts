import { expect, type Page } from "@playwright/test";
import type { Lab } from "./lab";
import { built } from "./programs";
import { OWNER } from "./stagedoor";

/** Starts what `make demo` runs, and returns its address. */
export async function startDemo(lab: Lab): Promise<string> {
  const port = await lab.freePort();
  const demo = await lab.start(built("bin/demo"), ["--port", String(port)], port, {
    env: { TMPDIR: lab.folder },
  });
  await expect.poll(() => demo.output(), { timeout: 30_000 }).toContain("The demo is at");
  return `http://localhost:${port}`;
}

/** Opens Home as one of the demo's people, who share a password. */
export async function enterDemo(page: Page, demo: string, username: string) {
  const response = await page.request.post(`${demo}/api/auth/login`, {
    headers: { "X-Requested-With": "stagedoor" },
    data: { username, password: OWNER.password, transport: "cookie" },
  });
  await expect(response).toBeOK();
  await page.goto(demo);
}
