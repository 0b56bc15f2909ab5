// secureStorage is encrypted for the user's account, which localStorage is not.
const { secureStorage } = require("uxp").storage;

const element = (id) => document.getElementById(id);

async function keptConnection() {
  const bytes = await secureStorage.getItem("connection").catch(() => undefined);
  return bytes?.length ? JSON.parse(decodeURIComponent(String.fromCharCode(...bytes))) : undefined;
}

async function loadNotes() {
  const address = element("address").value.trim().replace(/\/+$/, "");
  const kept = await keptConnection();
  // A kept key goes only to the address that it was given for.
  const key = element("key").value.trim() || (kept?.address === address ? kept.key : "");
  if (!key) return "Paste a key from Stagedoor's API keys page.";

  const { notes } = await window.callGuardedApp(`${address}/api/notes`, key);
  // Kept only once it is known to work. Escaped, so that every byte is one character when it is read back.
  await secureStorage.setItem("connection", encodeURIComponent(JSON.stringify({ address, key })));
  // The field is not masked, so the key does not stay in it.
  element("key").value = "";
  for (const note of notes) {
    const item = document.createElement("li");
    item.textContent = `${note.author.name}: ${note.text}`;
    element("notes").appendChild(item);
  }
  return `Notes: ${notes.length}`;
}

async function forgetKey() {
  element("key").value = "";
  await secureStorage.clear();
  return "The key is forgotten here. Delete it in Stagedoor to end it.";
}

async function restore() {
  const kept = await keptConnection();
  if (kept) element("address").value = kept.address;
  return loadNotes();
}

/** Runs an action on an empty list, and shows what it has to say. */
async function show(action) {
  element("notes").textContent = "";
  element("status").textContent = "Working…";
  element("status").textContent = await action().catch((error) => error.message);
}

element("load").addEventListener("click", () => show(loadNotes));
element("forget").addEventListener("click", () => show(forgetKey));
show(restore);
