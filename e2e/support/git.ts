import { execFileSync } from "node:child_process";
import http from "node:http";
import path from "node:path";
import { buffer } from "node:stream/consumers";
import { listen } from "./apps";
import type { Lab } from "./lab";
import { installed } from "./programs";

/** Serves /project.git, which has one commit, by git http-backend with no login. Returns the server's address. */
export async function startGitServer(lab: Lab, subject: string): Promise<string> {
  const root = path.join(lab.folder, "repositories");
  const git = (args: string[], env = {}, input?: Buffer) =>
    execFileSync(installed("git"), args, {
      env: { PATH: process.env.PATH, HOME: root, GIT_CONFIG_NOSYSTEM: "1", ...env },
      input,
      stdio: "pipe",
    });
  const project = path.join(root, "project.git");
  git(["init", project]);
  const author = ["-c", "user.name=owner", "-c", "user.email=owner@example.com"];
  git(["-C", project, ...author, "commit", "--allow-empty", "-m", subject]);

  const server = http.createServer(async (request, response) => {
    const [route, query = ""] = (request.url ?? "").split("?");
    const cgi = {
      GIT_PROJECT_ROOT: root,
      GIT_HTTP_EXPORT_ALL: "1",
      REQUEST_METHOD: request.method,
      PATH_INFO: route,
      QUERY_STRING: query,
      CONTENT_TYPE: request.headers["content-type"],
    };
    const reply = git(["http-backend"], cgi, await buffer(request));
    const split = reply.indexOf("\r\n\r\n");
    const lines = reply.subarray(0, split).toString().split("\r\n");
    const { Status = "200", ...headers } = Object.fromEntries(lines.map((line) => line.split(": ")));
    response.writeHead(Number.parseInt(Status, 10), headers).end(reply.subarray(split + 4));
  });
  const port = await lab.freePort();
  await listen(lab, server, port);
  return `http://127.0.0.1:${port}`;
}
