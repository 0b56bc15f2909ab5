import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { chownSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect } from "@playwright/test";
import type { Lab } from "./lab";
import { installed } from "./programs";
import { startNginx } from "./proxies";
import { Stagedoor } from "./stagedoor";

/** PostgreSQL refuses to run as root. */
function unprivileged() {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag: string) => Number(execFileSync("id", [flag, "nobody"], { encoding: "utf8" }));
  return { uid: id("-u"), gid: id("-g") };
}

/** Starts a PostgreSQL of the test's own, and returns its URL. */
async function startPostgres(lab: Lab): Promise<string> {
  const initdb = realpathSync(installed("initdb"));
  const cwd = mkdtempSync(path.join(tmpdir(), "stagedoor-e2e-postgres-"));
  lab.defer(() => rmSync(cwd, { recursive: true, force: true }));
  const owner = unprivileged();
  if (owner) chownSync(cwd, owner.uid, owner.gid);
  execFileSync(initdb, "-D data -U stagedoor --auth=trust --encoding=UTF8 --no-locale --no-sync".split(" "), {
    cwd,
    ...owner,
  });

  const port = await lab.freePort();
  const args = ["-D", "data", "-h", "127.0.0.1", "-p", `${port}`, "-k", "", "-c", "fsync=off"];
  const postgres = await lab.start(path.join(path.dirname(initdb), "postgres"), args, port, {
    cwd,
    ...owner,
  });
  // Unlike SIGKILL, this takes its child processes and shared memory with it.
  lab.defer(() => postgres.stop("SIGQUIT"));
  await expect.poll(postgres.output).toContain("ready to accept connections");
  return `postgres://stagedoor@127.0.0.1:${port}/postgres?sslmode=disable`;
}

/** Two instances that share only a database and a secret key, behind round-robin nginx. Replies name theirs in X-Instance. */
export async function startCluster(lab: Lab) {
  const port = await lab.freePort();
  const portal = `http://localhost:${port}`;
  const launch = {
    flags: [
      "--database-url",
      await startPostgres(lab),
      "--public-url",
      portal,
      "--trusted-proxies",
      "127.0.0.1/32",
    ],
    env: { STAGEDOOR_SECRET_KEY: randomBytes(32).toString("hex") },
  };
  const instances = [await Stagedoor.fresh(lab, launch), await Stagedoor.fresh(lab, launch)] as const;
  const balancer = `
    upstream stagedoor { ${instances.map((instance) => `server 127.0.0.1:${instance.port} max_fails=0;`).join(" ")} }
    server {
      listen ${port};
      location / {
        proxy_pass http://stagedoor;
        proxy_http_version 1.1;
        proxy_set_header Host $http_host;
        proxy_set_header X-Forwarded-For $remote_addr;
        proxy_set_header Upgrade $http_upgrade;
        proxy_set_header Connection $http_connection;
        add_header X-Instance $upstream_addr always;
      }
    }`;
  await startNginx(lab, balancer, port);
  return { portal, port, instances };
}
