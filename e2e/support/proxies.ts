import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import type { Lab } from "./lab";
import { installed } from "./programs";

/** Makes a self-signed certificate for these hosts, in the files that the functions below fill in. */
export function makeCertificate(lab: Lab, hosts: string[]) {
  const names = `subjectAltName=${hosts.map((host) => `DNS:${host}`).join(",")}`;
  const request =
    "req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=test -keyout key.pem -out certificate.pem";
  execFileSync(installed("openssl"), [...request.split(" "), "-addext", names], {
    cwd: lab.folder,
    stdio: "pipe",
  });
  const read = (file: string) => readFileSync(path.join(lab.folder, file));
  return { key: read("key.pem"), cert: read("certificate.pem") };
}

const withCertificate = (lab: Lab, snippet: string) => snippet.replaceAll("/path/to/", `${lab.folder}/`);

/** Runs a generated server block, changed only to listen on loopback and to name the certificate. */
export async function startNginx(lab: Lab, snippet: string, port: number) {
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (use) => `${use}_temp_path ${use};`,
  );
  const config = lab.write(
    `nginx-${port}.conf`,
    `daemon off; master_process off; pid nginx-${port}.pid; error_log stderr;
    events {}
    http {
      access_log off; ${temporary.join(" ")}
      ${withCertificate(lab, snippet).replace(`listen ${port}`, `listen 127.0.0.1:${port}`)}
    }`,
  );
  await lab.start(installed("nginx"), ["-p", lab.folder, "-e", "stderr", "-c", config], port);
}

/** Runs a generated site block on loopback, with the certificate line taken up and nothing fetched from outside. */
export async function startCaddy(lab: Lab, snippet: string, port: number) {
  const options = ["admin off", "auto_https off", "default_bind 127.0.0.1", "ocsp_stapling off"];
  const site = withCertificate(lab, snippet).replace("# tls ", "tls ");
  const config = lab.write(`Caddyfile-${port}`, `{\n${options.join("\n")}\n}\n${site}`);
  const env = { XDG_CONFIG_HOME: lab.folder, XDG_DATA_HOME: lab.folder };
  await lab.start(installed("caddy"), ["run", "--adapter", "caddyfile", "--config", config], port, { env });
}
