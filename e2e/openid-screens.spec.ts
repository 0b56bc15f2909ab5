import http from "node:http";
import type { Page } from "@playwright/test";
import type { Schemas } from "../web/src/api/types";
import { listen, startNotes } from "./support/apps";
import { addClientApp } from "./support/client-app";
import { makeClientSecret } from "./support/openid";
import {
  button,
  checkScreen,
  copyable,
  dialog,
  field,
  fill,
  heading,
  link,
  row,
  rowAction,
  section,
} from "./support/screens";
import { expect, test } from "./support/test";

const OWN_LOGIN = "It has its own login (OpenID Connect)";

const openTab = (page: Page, name: string) => page.getByRole("tab", { name }).click();

test("a preset gives the text to paste, with a secret that is shown once", async ({ page, door }) => {
  await door.addPerson("grace");
  await door.addPerson("linus", { role: "readonly" });
  await door.visit(page, "/apps");
  await button(page, "Add app").click();
  await field(page, "Name").fill("Grafana");
  await field(page, OWN_LOGIN).check();
  await field(page, "What is it?").selectOption("Grafana");
  await field(page, "Address").fill("https://grafana.example.com");
  await expect(field(page, "Role needed")).toHaveValue("user");
  await checkScreen(page, "openid-add");
  await button(page, "Add").click();

  const secret = await copyable(page, "Client secret").innerText();
  const id = await copyable(page, "Client ID").innerText();
  const config = copyable(page, "To paste");
  await expect(copyable(page, "Issuer")).toHaveText(door.base);
  await expect(copyable(page, "Token endpoint")).toHaveText(`${door.base}/oauth/token`);
  await expect(config).toContainText(`client_id = ${id}\nclient_secret = ${secret}`);
  await expect(config).not.toContainText("{");
  await expect(section(page, "In the app itself")).toContainText(/run with the real app/i);
  await expect(field(page, "Redirect URIs")).toHaveValue("https://grafana.example.com/login/generic_oauth");
  await expect(page.getByText("The app gets no address for ada, grace, and may refuse them.")).toBeVisible();
  await expect(page.getByText("This app keeps its own session")).toBeVisible();
  await checkScreen(page, "openid-preset");

  await openTab(page, "Connect");
  await expect(page.getByText("The gate is optional for this app")).toBeVisible();
  await expect(page.getByText("No proxy has called yet")).toBeHidden();
  await openTab(page, "OpenID");
  await expect(copyable(page, "Client secret")).toHaveText(secret);

  await link(page, "Apps").click();
  await button(page, "Leave anyway").click();
  await expect(row(page, "Grafana")).toContainText("OpenID Connect");
  await page.goBack();
  await expect(config).toContainText("client_secret = YOUR_CLIENT_SECRET");
  await expect(copyable(page, "Client secret")).toBeHidden();
});

test("a client with no site has no gate to set up, and breaks no other screen", async ({ page, door }) => {
  await door.addApp({ name: "Wiki", url: "https://wiki.example.com" });
  await door.visit(page, "/apps");
  await button(page, "Add app").click();
  await field(page, OWN_LOGIN).check();
  await fill(page, { Name: "kubectl", "Redirect URIs": "localhost" });
  await button(page, "Add").click();
  await expect(field(page, "Redirect URIs")).toHaveAttribute("aria-invalid", "true");
  await field(page, "What is it?").selectOption("kubectl (kubelogin)");
  await button(page, "Add").click();

  await expect(page.getByText("A public client has no secret.")).toBeVisible();
  await expect(page.getByRole("tab")).toHaveText(["Access", "OpenID", "Details"]);
  await openTab(page, "Access");
  await field(page, "Role needed").selectOption("Admins and above");
  await button(page, "Save access").click();
  await expect(page.getByText("Access saved.")).toBeVisible();
  await openTab(page, "Details");
  await field(page, "Name").fill("Cluster");
  await button(page, "Save details").click();
  await expect(heading(page, "Cluster")).toBeVisible();
  await checkScreen(page, "openid-no-site");

  await link(page, "Apps").click();
  await expect(row(page, "Cluster")).toContainText(/None.*Admins and above.*OpenID Connect/);
  await page.goto(door.base);
  await expect(page.getByRole("main").getByRole("listitem")).toHaveText([/Wiki/]);
  await page.goto(`${door.base}/keys`);
  await button(page, "Create key").click();
  await field(page, "Only for some apps").check();
  await expect(field(page, "Wiki")).toBeVisible();
  await expect(field(page, "Cluster")).toBeHidden();
});

test("failures are explained and mended, and claims are previewed", async ({ page, lab, door }) => {
  const wiki = await addClientApp(lab, door, { groups: ["editors"] });
  const grace = await door.addPerson("grace", { display_name: "Grace Hopper", groups: ["editors"] });
  const oldSecret = await makeClientSecret(door, wiki.id);
  await door.visit(page, `/apps/${wiki.id}?tab=openid`);
  await button(page, "Make a new secret").click();
  await button(page, "Replace secret").click();
  const secret = await copyable(page, "Client secret").innerText();
  expect((await wiki.exchange("unknown", oldSecret)).status).toBe(401);
  expect((await wiki.exchange("unknown", secret)).status).toBe(400);

  const [own, foreign] = [`${wiki.url}/auth/return`, "https://elsewhere.example.com/callback"];
  for (const redirect_uri of [own, foreign]) await page.request.get(wiki.authorizeUrl({ redirect_uri }));
  const logout = new URLSearchParams({
    client_id: wiki.id,
    post_logout_redirect_uri: `${wiki.url}/farewell`,
  });
  await page.request.get(`${door.base}/oauth/logout?${logout}`);
  await button(page, "Refresh").click();
  await expect(row(page, "secret")).toBeVisible();
  await expect(row(page, foreign)).toContainText("not on the app's own host");
  await expect(button(row(page, foreign), "Add")).toBeHidden();

  const claims = section(page, "Preview the claims");
  await button(claims, "Preview").click();
  await expect(claims.getByRole("alert")).toContainText(/Refused.*editors/);
  await field(claims, "Username or email").fill("grace");
  await button(claims, "Preview").click();
  await expect(claims.getByRole("alert")).toContainText("Wiki admits grace.");
  expect(JSON.parse(await copyable(claims, "Claims").innerText())).toMatchObject({
    sub: grace.id,
    groups: ["editors"],
  });
  await checkScreen(page, "openid-failures");

  await button(row(page, own), "Add").click();
  await button(page, "Add URI").click();
  await expect(field(page, "Redirect URIs")).toHaveValue(`${wiki.url}/callback\n${own}`);
  await button(row(page, "/farewell"), "Add").click();
  await button(page, "Add URI").click();
  await expect(field(page, "Post-logout redirect URIs (optional)")).toHaveValue(/bye\n.*farewell$/);
  await expect(button(page, "Add")).toHaveCount(0);
});

test("a guarded app gets a signed identity, and OpenID Connect is turned on, changed and turned off", async ({
  page,
  door,
}) => {
  const app = await door.addApp({ name: "Wiki", url: "https://wiki.example.com" });
  const stored = () => door.call<Schemas["App"]>("GET", `/api/apps/${app.id}`);
  await door.visit(page, `/apps/${app.id}?tab=connect`);
  await field(page, "Send Remote-Token").check();
  await button(page, "Save signed identity").click();
  await expect(page.getByText("The app now gets Remote-Token.")).toBeVisible();
  await expect(copyable(page, "Issuer to expect")).toHaveText(door.base);
  await checkScreen(page, "openid-signed-identity");

  await openTab(page, "Details");
  await button(page, "Turn on OpenID Connect").click();
  await field(page, "Redirect URIs").fill(`${app.url}/callback`);
  await checkScreen(page, "openid-turn-on");
  await button(page, "Turn on").click();
  await expect(copyable(page, "Client secret")).toBeVisible();

  const backChannel = field(page, "Back-channel logout URI (optional)");
  await backChannel.fill("wiki.example.com/logout");
  await button(page, "Save client").click();
  await expect(backChannel).toHaveAttribute("aria-invalid", "true");
  await backChannel.fill(`${app.url}/logout`);
  await field(page, "Public client").check();
  await button(page, "Save client").click();
  await expect(page.getByText("A public client has no secret.")).toBeVisible();
  await expect(page.getByText("This app keeps its own session")).toBeHidden();
  expect((await stored()).oidc).toMatchObject({ public: true, backchannel_logout_uri: `${app.url}/logout` });
  await field(page, "Public client").uncheck();
  await button(page, "Save client").click();
  await button(page, "Make a secret").click();
  await expect(copyable(page, "Client secret")).toBeVisible();

  await openTab(page, "Details");
  await button(page, "Turn off OpenID Connect").click();
  await button(dialog(page), "Turn off").click();
  await expect(page.getByRole("tab", { name: "OpenID" })).toBeHidden();
  const { oidc, signed_identity } = await stored();
  expect({ oidc, signed_identity }).toEqual({ oidc: undefined, signed_identity: true });
});

test("Account ends a sign-in, the logout waits for an app that is down, and the audit log tells of both", async ({
  page,
  lab,
  door,
}) => {
  const port = await lab.freePort();
  const down = http.createServer((_, response) => response.writeHead(503).end());
  await listen(lab, down, port);
  const backchannel_logout_uri = `http://127.0.0.1:${port}/logout`;
  const wiki = await addClientApp(lab, door, { oidc: { backchannel_logout_uri } });
  const secret = await makeClientSecret(door, wiki.id);
  await door.visit(page, "/");
  await page.goto(wiki.authorizeUrl());
  const tokens = await wiki.exchange((await wiki.arrival(page)).get("code"), secret);
  const { access_token }: Schemas["OAuthTokens"] = await tokens.json();
  const userinfo = async () => (await door.request("GET", "/oauth/userinfo", undefined, access_token)).status;
  expect(await userinfo()).toBe(200);

  await page.goto(`${door.base}/account`);
  await expect(row(page, "Wiki")).toContainText("It signs you out too");
  await checkScreen(page, "openid-account");
  await button(row(page, "Wiki"), "Sign out of app").click();
  await expect(page.getByText("Signed out of Wiki.")).toBeVisible();
  await expect(section(page, "Apps you are signed in to")).toBeHidden();
  expect(await userinfo()).toBe(401);

  await page.goto(`${door.base}/apps/${wiki.id}?tab=openid`);
  await expect(page.getByText(/^\d+ logouts? waiting for the app/)).toBeVisible();

  door.cli("secret", "rotate-signing-key");
  await page.goto(`${door.base}/audit`);
  await expect(row(page, "ada signed in to Wiki by OpenID Connect")).toBeVisible();
  await expect(row(page, "ada ended a sign-in to Wiki")).toBeVisible();
  await expect(row(page, "The command line replaced the key")).toBeVisible();
  await checkScreen(page, "openid-audit");
});

test("the screens warn of an app that the gate or a logout does not reach", async ({ page, lab, door }) => {
  const url = `http://git.alpha.test:${door.port}`;
  const app = await door.addApp({
    name: "Gitea",
    url,
    upstream: await startNotes(lab),
    oidc: { preset: "gitea" },
  });
  await door.addPerson("grace");
  await door.visit(page, `/apps/${app.id}?tab=openid`);
  await expect(copyable(page, "To paste")).toContainText("gitea admin auth add-oauth");
  await checkScreen(page, "openid-gitea");
  await openTab(page, "Connect");
  await expect(page.getByText("No request has come through the gate yet")).toBeVisible();
  await checkScreen(page, "openid-round-the-gate");
  await page.goto(url);
  await page.goto(`${door.base}/apps/${app.id}`);
  await openTab(page, "Connect");
  await expect(page.getByText("Requests come through the gate")).toBeVisible();

  await page.goto(`${door.base}/people`);
  await rowAction(page, "grace", "Disable");
  await expect(page.getByText("A session of their own in Gitea may go on")).toBeVisible();
  await checkScreen(page, "openid-disabled");
});
