import { type SpawnOptionsWithoutStdio, spawn } from "node:child_process";
import { randomInt } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import net from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "@playwright/test";

export interface Running {
  output: () => string;
  stop: (signal?: NodeJS.Signals) => Promise<void>;
}

/** One test's folder, ports and processes, all gone when the test ends. */
export class Lab {
  readonly folder = mkdtempSync(path.join(tmpdir(), "stagedoor-e2e-"));
  /** Settings from the developer's shell must not reach a test's server. */
  readonly env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !name.startsWith("STAGEDOOR_")),
  );
  private readonly cleanups: (() => unknown)[] = [];
  private readonly logs: (() => string)[] = [];
  private readonly ports = new Set<number>();

  write(name: string, content: string | Buffer): string {
    const file = path.join(this.folder, name);
    writeFileSync(file, content);
    return file;
  }

  /** Each worker has a range of its own, below the ports that the system hands out. */
  async freePort(): Promise<number> {
    for (;;) {
      const port = 2000 + (test.info().parallelIndex % 30) * 300 + randomInt(300);
      if (!this.ports.has(port) && !BROWSERS_REFUSE.has(port) && (await canListen(port))) {
        this.ports.add(port);
        return port;
      }
    }
  }

  /** Runs a server, and returns once it listens on the port. */
  async start(
    program: string,
    args: string[],
    port: number,
    options: SpawnOptionsWithoutStdio = {},
  ): Promise<Running> {
    const child = spawn(program, args, {
      cwd: this.folder,
      ...options,
      env: { ...this.env, ...options.env },
    });
    let output = "";
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (chunk) => {
        output += chunk;
      });
    }
    const exited = once(child, "exit");
    const stop = async (signal: NodeJS.Signals = "SIGTERM") => {
      child.kill(signal);
      const impatience = setTimeout(() => child.kill("SIGKILL"), 5000);
      await exited;
      clearTimeout(impatience);
    };
    this.defer(() => stop("SIGKILL"));
    this.logs.push(() => `--- ${path.basename(program)}\n${output}`);

    while (!(await accepts(port))) {
      if (child.exitCode !== null) throw new Error(`${program} stopped:\n${output}`);
      await sleep(20);
    }
    return { output: () => output, stop };
  }

  defer(cleanup: () => unknown) {
    this.cleanups.unshift(cleanup);
  }

  log(): string {
    return this.logs.map((log) => log()).join("\n");
  }

  async close() {
    for (const cleanup of this.cleanups) await cleanup();
    rmSync(this.folder, { recursive: true, force: true });
  }
}

// The Fetch standard's "bad ports" that fall in the range above.
// biome-ignore format: one list of numbers
const BROWSERS_REFUSE = new Set([2049, 3659, 4045, 4190, 5060, 5061, 6000, 6566, 6665, 6666, 6667, 6668, 6669, 6679, 6697, 10080]);

function canListen(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const probe = net.createServer().once("error", () => resolve(false));
    probe.listen(port, "127.0.0.1", () => probe.close(() => resolve(true)));
  });
}

function accepts(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = net.connect(port, "127.0.0.1").once("error", () => resolve(false));
    socket.once("connect", () => {
      socket.destroy();
      resolve(true);
    });
  });
}
