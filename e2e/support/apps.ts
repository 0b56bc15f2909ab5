import { once } from "node:events";
import type http from "node:http";
import type https from "node:https";
import type { Socket } from "node:net";
import { expect } from "@playwright/test";
import type { Lab } from "./lab";
import { built, installed } from "./programs";

/** Starts the example app, and returns its address. */
export async function startNotes(lab: Lab): Promise<string> {
  const port = await lab.freePort();
  await lab.start(built("bin/notes"), ["--listen", `127.0.0.1:${port}`], port);
  return `http://127.0.0.1:${port}`;
}

/** Starts a real Prometheus with nothing to scrape, and returns its address. */
export async function startPrometheus(lab: Lab): Promise<string> {
  const port = await lab.freePort();
  const config = lab.write("prometheus.yml", "scrape_configs: []\n");
  const args = [
    `--config.file=${config}`,
    "--storage.tsdb.path=metrics",
    `--web.listen-address=127.0.0.1:${port}`,
  ];
  await lab.start(installed("prometheus"), args, port);
  const address = `http://127.0.0.1:${port}`;
  await expect.poll(async () => (await fetch(`${address}/-/ready`)).status).toBe(200);
  return address;
}

/** Has one of Node's own servers listen until the test ends. */
export async function listen(lab: Lab, server: http.Server | https.Server, port: number) {
  const sockets = new Set<Socket>();
  server.on("connection", (socket: Socket) => sockets.add(socket));
  lab.defer(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
}
