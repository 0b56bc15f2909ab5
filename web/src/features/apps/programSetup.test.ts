import { expect, test } from "vitest";
import { clientSetups, serverAddress } from "./programSetup";

test.each([
  ["/mcp", "https://tools.example.com/mcp"],
  [" v1/mcp ", "https://tools.example.com/v1/mcp"],
  ["", "https://tools.example.com"],
  ["//other.example/a b", "https://tools.example.com//other.example/a%20b"],
])("the path %j stays on the app's host", (path, address) => {
  expect(serverAddress("https://tools.example.com", path)).toBe(address);
});

test.each([
  ["Café tools (2)", "https://a.example/mcp", "cafe-tools-2 https://a.example/mcp"],
  ["道具", "http://[::1]:3001/it's;", "server 'http://[::1]:3001/it'\\''s;'"],
])("the command for %j is safe to paste into a shell", (name, url, ending) => {
  expect(clientSetups(name, url)["Claude Code"]).toBe(`claude mcp add --transport http ${ending}`);
});
