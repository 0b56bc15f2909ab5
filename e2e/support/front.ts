import http from "node:http";
import https from "node:https";
import { listen } from "./apps";
import type { Lab } from "./lab";

interface Front {
  port: number;
  /** The port on this machine that requests are passed on to. */
  target: number;
  tls?: https.ServerOptions;
  /** Loses every cookie that is set, as a browser that blocks them does. */
  dropCookies?: boolean;
}

/** A plain reverse proxy that knows nothing of Stagedoor, such as a load balancer. */
export async function startFront(lab: Lab, { port, target, tls, dropCookies }: Front) {
  const server = tls ? https.createServer(tls) : http.createServer();
  server.on("request", (request: http.IncomingMessage, response: http.ServerResponse) => {
    const headers = { ...request.headers, "x-forwarded-proto": tls ? "https" : "http" };
    const onward = http.request({
      host: "127.0.0.1",
      port: target,
      method: request.method,
      path: request.url,
      headers,
    });
    onward.on("error", () => response.destroy());
    onward.on("response", (reply) => {
      if (dropCookies) delete reply.headers["set-cookie"];
      reply.pipe(response.writeHead(reply.statusCode ?? 502, reply.headers));
    });
    request.pipe(onward);
  });
  await listen(lab, server, port);
}
