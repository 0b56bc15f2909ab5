import { startNotes } from "./apps";
import { startFront } from "./front";
import type { Lab } from "./lab";
import { makeCertificate, startCaddy, startNginx } from "./proxies";
import { Stagedoor } from "./stagedoor";

const hosts = {
  portal: "door.studio.test",
  builtIn: "wiki.alpha.test",
  nginx: "farm.bravo.test",
  caddy: "cuts.charlie.test",
};

/** A portal and three apps on unrelated hosts: one through the built-in proxy, one behind nginx, one behind Caddy. */
export async function startEstate(lab: Lab, scheme: "http" | "https") {
  const notes = await startNotes(lab);
  const port = await lab.freePort();
  const outerPort = scheme === "https" ? await lab.freePort() : port;
  if (scheme === "https") {
    await startFront(lab, { port: outerPort, target: port, tls: makeCertificate(lab, Object.values(hosts)) });
  }
  const portal = `${scheme}://${hosts.portal}:${outerPort}`;
  const door = await Stagedoor.withOwner(lab, {
    port,
    flags: ["--public-url", portal, "--trusted-proxies", "127.0.0.1/32"],
  });

  async function behind(proxy: "nginx" | "caddy", start: typeof startNginx) {
    const proxyPort = await lab.freePort();
    const app = await door.addApp({
      name: `Behind ${proxy}`,
      url: `${scheme}://${hosts[proxy]}:${proxyPort}`,
    });
    const query = new URLSearchParams({ proxy, backend: notes });
    await start(lab, await door.call("GET", `/api/apps/${app.id}/snippet?${query}`), proxyPort);
    return app.url;
  }

  const wiki = await door.addApp({
    name: "Wiki",
    url: `${scheme}://${hosts.builtIn}:${outerPort}`,
    upstream: notes,
  });
  return {
    portal,
    apps: [wiki.url, await behind("nginx", startNginx), await behind("caddy", startCaddy)] as const,
  };
}
