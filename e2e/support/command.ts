import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect } from "@playwright/test";
import type { Lab } from "./lab";

/** Starts a command that ends by itself, in the test's folder and with no input. */
export function runCommand(lab: Lab, program: string, args: string[], env: NodeJS.ProcessEnv = lab.env) {
  const child = spawn(program, args, { cwd: lab.folder, env, stdio: ["ignore", "pipe", "pipe"] });
  lab.defer(() => child.kill("SIGKILL"));
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (chunk) => {
      output += chunk;
    });
  }
  return {
    output: () => output,
    status: once(child, "close").then(([status]) => status as number | null),

    /** Waits for some output, and returns it. */
    async prints(pattern: RegExp): Promise<string> {
      await expect.poll(() => output).toMatch(pattern);
      return pattern.exec(output)?.[0] ?? "";
    },
  };
}
