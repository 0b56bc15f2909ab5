/**
 * Fetches JSON from an app that Stagedoor guards. With a key in a header a refusal is always
 * JSON and never a login page, so its message can be shown as it is. Its error has the `status`.
 */
window.callGuardedApp = async (url, key) => {
  let response;
  try {
    // X-Stagedoor-Key leaves Authorization free, should the app need it.
    response = await fetch(url, { headers: { "X-Stagedoor-Key": key }, credentials: "omit" });
  } catch {
    const hint = /^http:/i.test(url) ? " On macOS, Premiere needs an https:// address." : "";
    throw new Error(
      `${url} did not answer. Check the address, the manifest's domains and --allowed-origins.${hint}`,
    );
  }
  if (response.ok) return response.json();
  const refusal = await response.json().catch(() => ({}));
  const error = new Error(`${response.status}: ${refusal.message || "The request was refused."}`);
  throw Object.assign(error, { status: response.status });
};
