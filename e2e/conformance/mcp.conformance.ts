import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import type { Schemas } from "../../web/src/api/types";
import { runCommand } from "../support/command";
import { allowAccess, startMcpServer } from "../support/mcp";
import { Stagedoor } from "../support/stagedoor";
import { expect, test } from "../support/test";

interface Check {
  id: string;
  status: string;
  errorMessage?: string;
}

/** The suite's exit status overlooks warnings and skips, so its files are read. */
function checksIn(folder: string): Check[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => path.basename(file) === "checks.json")
    .flatMap((file) => JSON.parse(readFileSync(path.join(folder, file), "utf8")));
}

test("MCP's authorization scenarios pass with no warning and no skip", async ({ page, lab }) => {
  const { CONFORMANCE_NODE: node, CONFORMANCE_SUITE: suite } = process.env;
  if (!node || !suite) throw new Error("Run this with make test-mcp-conformance");
  const door = await Stagedoor.withOwner(lab, {
    upstream: await startMcpServer(lab),
    flags: ["--oauth-access"],
  });
  const port = await lab.freePort();
  const { client_id } = await door.call<Schemas["Registration"]>(
    "POST",
    "/oauth/register",
    { client_name: "Conformance suite", redirect_uris: [`http://127.0.0.1:${port}/callback`] },
    "",
  );

  const results = path.join(lab.folder, "results");
  const options = {
    url: door.base,
    "client-id": client_id,
    resource: `${door.origin}/mcp`,
    port,
    "output-dir": results,
  };
  const flags = Object.entries(options).map(([name, value]) => `--${name}=${value}`);
  const run = runCommand(lab, node, [suite, "authorization", ...flags]);
  try {
    await allowAccess(page, await run.prints(/^http\S+\/oauth\/authorize\?\S+(?=\n)/m));
    expect(await run.status).toBe(0);
  } finally {
    console.log(run.output());
  }

  const outcomes = checksIn(results).map(({ id, status, errorMessage }) =>
    [id, status, errorMessage].filter(Boolean).join(" "),
  );
  console.log(outcomes.join("\n"));
  expect(outcomes.sort()).toEqual([
    "authorization-code-grant SUCCESS",
    "authorization-server-metadata SUCCESS",
    "authorization-server-metadata-cimd SUCCESS",
  ]);
});
