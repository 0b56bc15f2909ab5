/** The address of an MCP server at `path` on the app's host, whatever was typed. */
export function serverAddress(appUrl: string, path: string): string {
  const url = new URL(appUrl);
  url.pathname = path.trim();
  return url.pathname === "/" ? url.origin : url.href;
}

/** Quotes an argument if a shell would read anything into it. */
export function shellWord(word: string): string {
  return /^[\w.:/@%+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** What to paste into each MCP client, by where it goes. */
export function clientSetups(appName: string, url: string): Record<string, string> {
  const words = appName
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  const name = words?.join("-") ?? "server";
  const json = (value: unknown) => JSON.stringify(value, null, 2);
  return {
    "Claude Code": `claude mcp add --transport http ${name} ${shellWord(url)}`,
    "VS Code, in .vscode/mcp.json": json({ servers: { [name]: { type: "http", url } } }),
    "Cursor, in .cursor/mcp.json": json({ mcpServers: { [name]: { url } } }),
  };
}
