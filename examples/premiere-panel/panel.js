const { shell, storage } = require("uxp");
// secureStorage is encrypted for the user's account, which localStorage is not.
const { secureStorage } = storage;

const element = (id) => document.getElementById(id);
const typedAddress = () => element("address").value.trim().replace(/\/+$/, "");

function setVisible(id, visible) {
  element(id).style.display = visible ? "block" : "none";
}

async function keptConnection() {
  const bytes = await secureStorage.getItem("connection").catch(() => undefined);
  return bytes?.length ? JSON.parse(decodeURIComponent(String.fromCharCode(...bytes))) : undefined;
}

/** Only a key that came from signing in has `revokeAt`. A pasted one may be in use elsewhere. */
async function keep(connection) {
  const old = await keptConnection();
  if (old?.key === connection.key && old.address === connection.address) return;
  // Escaped, so that every byte is one character when it is read back.
  await secureStorage.setItem("connection", encodeURIComponent(JSON.stringify(connection)));
  if (old?.revokeAt && old.key !== connection.key) await window.stagedoor.revoke(old);
}

async function loadNotes() {
  const address = typedAddress();
  const kept = await keptConnection();
  // A kept key goes only to the address that it was given for.
  const key = element("key").value.trim() || (kept?.address === address ? kept.key : "");
  if (!key) return { message: "Sign in, or paste a key from Stagedoor's API keys page." };

  const { notes } = await window.callGuardedApp(`${address}/api/notes`, key);
  // A pasted key is kept only once it is known to work.
  await keep({ address, key });
  // The field is not masked, so the key does not stay in it.
  element("key").value = "";
  return { message: `Notes: ${notes.length}`, notes };
}

function showCode(code, link) {
  element("code").textContent = code;
  element("link").textContent = link;
  element("status").textContent = "Waiting for you to approve it…";
  setVisible("approval", true);
  // The person may decline Premiere's prompt, and then has the link on the panel.
  shell.openExternal(link, "Opens Stagedoor, where you enter the panel's code.").catch(() => {});
}

async function signIn(cancelled) {
  const address = typedAddress();
  const options = { name: "Premiere panel", readOnly: true, showCode, cancelled };
  const granted = await window.stagedoor.signIn(address, options);
  if (cancelled()) {
    await window.stagedoor.revoke(granted);
    return {};
  }
  await keep({ address, ...granted });
  element("address").value = address;
  element("key").value = "";
  return loadNotes();
}

async function forgetKey() {
  const kept = await keptConnection();
  element("key").value = "";
  await secureStorage.clear();
  if (kept?.revokeAt && (await window.stagedoor.revoke(kept))) {
    return { message: "The key is forgotten and revoked." };
  }
  return { message: "The key is forgotten here. Delete it in Stagedoor to end it." };
}

async function restore() {
  const kept = await keptConnection();
  if (kept) element("address").value = kept.address;
  return loadNotes();
}

function render({ message, notes, busy }) {
  element("status").textContent = message;
  element("notes").textContent = "";
  for (const note of notes ?? []) {
    const item = document.createElement("li");
    item.textContent = `${note.author.name}: ${note.text}`;
    element("notes").appendChild(item);
  }
  setVisible("approval", false);
  setVisible("sign-in", !notes && !busy);
}

const explain = (error) => ({
  message: error.status === 401 ? "401: The key is wrong or has ended. Sign in again." : error.message,
});

let latestAction = 0;

/** Runs an action and shows its outcome, unless a later one has cancelled it. */
async function show(action) {
  const thisAction = ++latestAction;
  const cancelled = () => thisAction !== latestAction;
  render({ message: "Working…", busy: true });
  const outcome = await action(cancelled).catch(explain);
  if (!cancelled()) render(outcome);
}

element("address").addEventListener("input", () => setVisible("sign-in", true));
element("sign-in").addEventListener("click", () => show(signIn));
element("cancel").addEventListener("click", () => show(loadNotes));
element("load").addEventListener("click", () => show(loadNotes));
element("forget").addEventListener("click", () => show(forgetKey));
show(restore);
