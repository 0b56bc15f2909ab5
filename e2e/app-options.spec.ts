import { X509Certificate } from "node:crypto";
import type http from "node:http";
import https from "node:https";
import type { Page } from "@playwright/test";
import type { Schemas } from "../web/src/api/types";
import { listen, startNotes } from "./support/apps";
import { makeCertificate } from "./support/proxies";
import {
  button,
  checkScreen,
  copyable,
  dialog,
  field,
  fill,
  row,
  rowAction,
  section,
} from "./support/screens";
import { expect, test } from "./support/test";

const openTab = (page: Page, name: string) => page.getByRole("tab", { name, exact: true }).click();

test("a NAS is added from its preset, trusted in one click, and gets its own login", async ({
  lab,
  door,
  page,
  elsewhere,
}) => {
  const port = await lab.freePort();
  const certificate = makeCertificate(lab, ["nas.local"]);
  const echo: http.RequestListener = ({ headers }, response) => response.end(JSON.stringify(headers));
  await listen(lab, https.createServer(certificate, echo), port);
  const url = `http://nas.test:${door.port}`;
  const outsider = await door.addPerson("linus");

  await door.visit(page, "/apps");
  await button(page, "Add app").click();
  await field(page, "What is it?").selectOption("A NAS or Proxmox");
  await fill(page, { Name: "Footage", Address: url, Upstream: `https://127.0.0.1:${port}` });
  await field(page, "Role needed").selectOption("Admins and above");
  await checkScreen(page, "app-add-preset");
  await button(page, "Add").click();
  await expect(page.getByText("The upstream has a self-signed certificate")).toBeVisible();
  await expect(copyable(page, "SHA-256 fingerprint")).toHaveText(
    new X509Certificate(certificate.cert).fingerprint256.replace(/(.{23}):/g, "$1\n"),
  );
  await expect(section(page, "In the app itself")).toContainText("Compare the fingerprint");
  await checkScreen(page, "app-self-signed");
  await button(page, "Show the configuration").click();
  await expect(copyable(page, "Configuration")).toContainText("--trusted-proxies");
  await field(page, "Ask Stagedoor about each request").check();
  await expect(copyable(page, "Configuration")).toContainText("auth_request");
  await button(page, "Trust this certificate").click();
  await expect(page.getByText("The upstream answers")).toBeVisible();

  await openTab(page, "Upstream");
  await fill(page, { Username: "editor", Password: "reel to reel" });
  await button(page, "Save login").click();
  await expect(field(page, "Password")).toHaveAttribute("placeholder", /Stored/);
  await button(page, "Add header").click();
  await fill(dialog(page), { Name: "X-Editor", Value: "{user}" });
  await button(page, "Save header").click();
  await expect(dialog(page)).toContainText("none of {username}");
  await field(page, "Value").fill("{username}");
  await checkScreen(page, "app-header");
  await button(page, "Save header").click();
  await button(page, "Add header").click();
  await field(page, "It is a secret").check();
  await fill(dialog(page), { Name: "X-Api-Token", Value: "clapperboard" });
  await button(page, "Save header").click();
  await expect(row(page, "X-Api-Token")).toContainText("Secret");
  await button(page, "Add route").click();
  await fill(dialog(page), { Path: "/notes/*", Upstream: await startNotes(lab) });
  await field(page, "Remove the prefix").check();
  await button(page, "Save route").click();
  await expect(row(page, "/notes/*")).toContainText("Removed");
  await checkScreen(page, "app-upstream");

  await field(page, "Trust this authority (optional)").fill(certificate.cert.toString());
  await button(page, "Save").click();
  await expect(page.getByText("enter X-Api-Token again")).toBeVisible();
  await fill(page, { "X-Api-Token, again": "slate", "Password of editor, again": "reel to reel" });
  await button(page, "Save").click();
  await expect(page.getByText("Saved.", { exact: true })).toBeVisible();

  await page.goto(url);
  expect(JSON.parse(await page.locator("pre").innerText())).toMatchObject({
    host: `127.0.0.1:${port}`,
    authorization: `Basic ${btoa("editor:reel to reel")}`,
    "x-editor": "ada",
    "x-api-token": "slate",
  });
  await page.goto(`${url}/notes/`);
  await expect(page.getByText("Signed in as Ada Lovelace")).toBeVisible();
  await door.visit(elsewhere, "/", outsider);
  await elsewhere.goto(url);
  await expect(elsewhere.getByText("Footage needs the role admin")).toBeVisible();
});

test("networks narrow, exemptions open, and each form says what Stagedoor sees", async ({
  lab,
  door,
  page,
}) => {
  const app = await door.addApp({
    name: "Metrics",
    url: `http://metrics.test:${door.port}`,
    upstream: await startNotes(lab),
  });
  await door.visit(page, `/apps/${app.id}`);
  await openTab(page, "Details");
  await field(page, "What is it?").selectOption("git over HTTP");
  await button(page, "Save details").click();
  await expect(page.getByText("Details saved.")).toBeVisible();
  await openTab(page, "Connect");
  await expect(copyable(page, "To paste")).toHaveText(`git clone ${app.url}/project.git`);
  await openTab(page, "Access");
  const access = section(page, "Requirements");
  await field(access, "Only from these networks (optional)").fill("198.51.100.0/24");
  await expect(access).toContainText("Stagedoor sees you at 127.0.0.1, which is outside these networks");
  await button(page, "Save access").click();
  await expect(page.getByText("Access saved.")).toBeVisible();

  await button(page, "Add rule").click();
  await fill(dialog(page), { Path: "/admin/*", "Only from these networks (optional)": "198.51.100.7" });
  await field(dialog(page), "Ask for a second factor").check();
  await button(page, "Save rule").click();
  await expect(row(page, "/admin/*")).toContainText("from 198.51.100.7/32, with a second factor");
  await field(page, "Further methods").fill("propfind");
  await button(page, "Save reading").click();
  await expect(page.getByText("Reading saved.")).toBeVisible();

  await button(page, "Add exemption").click();
  await fill(dialog(page), { Path: "/ping", "Open to anyone on": "127.0.0.0/8" });
  await expect(dialog(page)).toContainText("127.0.0.0/8 holds loopback");
  await checkScreen(page, "app-exemption");
  await button(page, "Save exemption").click();
  await expect(row(page, "/ping")).toContainText("127.0.0.0/8");
  await expect(dialog(page)).toHaveCount(0);

  await fill(page, { Path: "/admin/users", "From the address": "198.51.100.7" });
  await button(page, "Test").click();
  await expect(page.getByText("/admin/* in Metrics needs a second factor")).toBeVisible();
  await checkScreen(page, "app-networks");

  // Emptying a rule's limits on screen must not count as a client that cannot see them.
  await rowAction(page, "rule 1", "Edit");
  await field(dialog(page), "Only from these networks (optional)").fill("");
  await field(dialog(page), "Ask for a second factor").uncheck();
  await button(page, "Save rule").click();
  await expect(dialog(page)).toHaveCount(0);
  expect(await door.call<Schemas["App"]>("GET", `/api/apps/${app.id}`)).toMatchObject({
    read_methods: ["PROPFIND"],
    read_paths: ["*/git-upload-pack"],
    rules: [{ networks: [], second_factor: false }],
  });

  await page.goto(app.url);
  await expect(page.getByText("Your address, 127.0.0.1, is not in one of them")).toBeVisible();
  await page.context().clearCookies();
  expect((await page.goto(`${app.url}/ping`))?.url()).toBe(`${app.url}/ping`);
});
