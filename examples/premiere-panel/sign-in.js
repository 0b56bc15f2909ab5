/** Gets a key for a guarded app by asking a person (RFC 8628), and revokes one. Errors are fit to show. */
window.stagedoor = (() => {
  const CLIENT = { client_id: "stagedoor" };
  const MAX_FAILURES = 5;

  /** The origin of an http or https address as Stagedoor spells it, or undefined. */
  const originOf = (address) =>
    /^https?:\/\/[^/?#@\\\s]+(?=[/?#]|$)/i
      .exec(address)?.[0]
      .toLowerCase()
      .replace(/^(https:.*):443$|^(http:.*):80$/, "$1$2");

  const isAt = (issuer, address) => String(address).startsWith(`${originOf(issuer)}/`);
  const reason = ({ status, body }) => body.error_description || `Status ${status}.`;

  /** Sends a GET, or a POST if there is a form. The status is 0 if nothing answers. */
  async function call(url, form) {
    const post = form && {
      method: "POST",
      headers: { "Content-Type": "application/x-www-form-urlencoded" },
      body: Object.entries({ ...CLIENT, ...form })
        .map((pair) => pair.map(encodeURIComponent).join("="))
        .join("&"),
    };
    try {
      const response = await fetch(url, { ...post, credentials: "omit" });
      return { status: response.status, body: (await response.json().catch(() => null)) ?? {} };
    } catch {
      return { status: 0, body: {} };
    }
  }

  function noAnswer(url, expected = "it is running") {
    const hint = /^http:/.test(url) ? " On macOS, Premiere needs an https:// address." : "";
    return new Error(
      `No Stagedoor answered at ${originOf(url)}. Check that ${expected}, and that the manifest lists it.${hint}`,
    );
  }

  async function discover(app) {
    const guard = await call(`${app}/_stagedoor/.well-known/oauth-protected-resource`);
    // A site that allows no other origins looks the same as one that is down.
    if (!guard.status) throw noAnswer(app, "it is an app that Stagedoor guards");
    const issuer = guard.body.authorization_servers?.[0];
    if (!originOf(issuer)) throw new Error(`${app} is not an app that Stagedoor guards. Check the address.`);
    if (originOf(guard.body.resource) !== app) {
      throw new Error(`${app} says that its address is ${guard.body.resource}. If that is your app, use it.`);
    }
    if (app.startsWith("https:") && !issuer.startsWith("https:")) {
      throw new Error(`${issuer} would send the key unencrypted. Ask its admin for an https address.`);
    }
    const { status, body } = await call(`${issuer}/.well-known/oauth-authorization-server`);
    if (!status) throw noAnswer(issuer);
    const endpoints = [body.device_authorization_endpoint, body.token_endpoint, body.revocation_endpoint];
    if (body.issuer !== issuer || !endpoints.every((endpoint) => isAt(issuer, endpoint))) {
      throw new Error(`${issuer} does not sign devices in at its own address. Paste a key instead.`);
    }
    return body;
  }

  async function poll(endpoint, { device_code, interval = 5, expires_in }, cancelled) {
    const deadline = Date.now() + expires_in * 1000;
    const form = { grant_type: "urn:ietf:params:oauth:grant-type:device_code", device_code };
    let failures = 0;
    while (Date.now() < deadline) {
      await new Promise((resolve) => setTimeout(resolve, interval * 1000));
      if (cancelled()) throw new Error("The sign-in was cancelled.");
      const reply = await call(endpoint, form);
      const { access_token, error } = reply.body;
      if (access_token) return access_token;
      if (error === "expired_token") break;
      if (error === "access_denied") {
        throw new Error(`The sign-in was denied. ${reason(reply)} Press Sign in to try again.`);
      }

      // A server that is restarting should not cost the person their code.
      failures = !reply.status || reply.status >= 500 ? failures + 1 : 0;
      if (failures === MAX_FAILURES) throw noAnswer(endpoint);
      if (failures || error === "slow_down" || reply.status === 429) interval += 5;
      else if (error !== "authorization_pending") throw new Error(`Stagedoor gave no key: ${reason(reply)}`);
    }
    throw new Error("The code expired. Press Sign in for a new one.");
  }

  /**
   * Calls `showCode(code, link)`, and resolves to `{ key, revokeAt }` once the person approves.
   * It asks `cancelled()` before each poll.
   */
  async function signIn(address, { name, readOnly, showCode, cancelled }) {
    const app = originOf(address);
    if (!app) throw new Error("Enter the app's address, starting with https://.");
    const server = await discover(app);
    // The resource is what the person typed, so that one app cannot have them approve a key for another.
    const form = { resource: app, device_name: name, ...(readOnly && { scope: "read_only" }) };
    const reply = await call(server.device_authorization_endpoint, form);
    if (!reply.status) throw noAnswer(server.issuer);
    if (!isAt(server.issuer, reply.body.verification_uri)) {
      throw new Error(`Stagedoor gave no code: ${reason(reply)}`);
    }
    if (!cancelled()) showCode(reply.body.user_code, reply.body.verification_uri);
    const key = await poll(server.token_endpoint, reply.body, cancelled);
    return { key, revokeAt: server.revocation_endpoint };
  }

  /** Ends a key that `signIn` gave, and resolves to whether Stagedoor confirmed it. */
  const revoke = async ({ key, revokeAt }) => (await call(revokeAt, { token: key })).status === 200;

  return { signIn, revoke };
})();
