import type { Schemas } from "@/api/types";
import { type Line, readDetail, withoutBefore } from "./details";
import { fieldNamed } from "./fields";
import { split } from "./scan";
import { wayOf, whyRefused } from "./ways";

export type Event = Schemas["AuditEvent"];

/** An event in words. `{actor}`, `{target}` and `{name}` in its sentence stand for what people may have typed. */
export interface Telling {
  sentence: string;
  name?: string;
  lines: Line[];
}

type Teller = (event: Event) => Telling;

const asText = (detail: string): Line[] => (detail ? [{ kind: "text", text: detail }] : []);
const isOwn = ({ actor_id, target_id }: Event) => actor_id !== "" && actor_id === target_id;

/** The detail may hold anyone's text, unquoted. */
const plain =
  (sentence: string, own = sentence): Teller =>
  (event) => ({ sentence: isOwn(event) ? own : sentence, lines: asText(event.detail) });

/** The detail is fields, with every text quoted that could pass for one. */
const changed =
  (sentence: string, own = sentence): Teller =>
  (event) => ({ sentence: isOwn(event) ? own : sentence, lines: readDetail(event.detail) });

const made =
  (sentence: string): Teller =>
  ({ detail }) => ({ sentence, lines: withoutBefore(readDetail(detail)) });

const refused =
  (sentence: string, nameless: string): Teller =>
  (event) => ({ sentence: event.target_name ? sentence : nameless, lines: asText(whyRefused(event.detail)) });

const proved =
  (verb: string): Teller =>
  ({ detail }) => {
    const [, factor] = /^second factor shown: (.*)$/.exec(detail) ?? [];
    const way = wayOf(factor ?? detail);
    const sentence = `{actor} ${factor ? "showed a second factor" : verb}`;
    return way
      ? { sentence: `${sentence} ${way}`, lines: [] }
      : { sentence, lines: asText(factor ?? detail) };
  };

const method =
  (verb: string, preposition: string): Teller =>
  (event) => {
    const whose = isOwn(event) ? "" : ` ${preposition} {target}`;
    const say = (what: string, name?: string, lines: Line[] = []) => ({
      sentence: `{actor} ${verb} ${what}${whose}`,
      name,
      lines,
    });
    if (event.detail === "authenticator app") return say("an authenticator app");
    const [, passkey] = /^passkey (.*)$/s.exec(event.detail) ?? [];
    if (passkey) return say("the passkey {name}", passkey);
    const [, provider, account] = /^([\w-]+) account (.*)$/s.exec(event.detail) ?? [];
    if (provider) return say(`the way in ${wayOf(`oauth_${provider}`)} as {name}`, account);
    return say("a way in", undefined, asText(event.detail));
  };

/** The names are not quoted, so with a second arrow nobody can say where the first ends. */
function renamed(sentence: string, detail: string): Telling {
  const [before, after, ...more] = detail.split(" → ");
  if (!before || !after || more.length > 0) return { sentence, lines: asText(detail) };
  return {
    sentence,
    lines: [{ kind: "change", field: fieldNamed("name"), before: [before], after: [after] }],
  };
}

const methodUpdate: Teller = (event) => {
  const [, names] = /^passkey (.*)$/s.exec(event.detail) ?? [];
  if (names) return renamed("{actor} renamed a passkey", names);
  if (event.detail === "recovery codes renewed")
    return { sentence: "{actor} made new recovery codes", lines: [] };
  const [, left] = /^recovery code used; (\d+ left)$/.exec(event.detail) ?? [];
  if (left) return { sentence: "{target} used a recovery code", lines: asText(left) };
  return plain("{actor} changed a way in of {target}", "{actor} changed a way in")(event);
};

/** A request's path has no space in it, so the first semicolon with one ends it. */
const write =
  (verb: string): Teller =>
  ({ detail }) => {
    const [, name, call = ""] = /^([A-Z-]+ \/\S*?)(?:; ((?:tool|mcp_method): .*))?$/s.exec(detail) ?? [];
    if (!name || split(call, "; ")?.length !== 1) {
      return { sentence: `{actor} ${verb} a write in {target}`, lines: asText(detail) };
    }
    return { sentence: `{actor} ${verb} {name} in {target}`, name, lines: readDetail(call) };
  };

const sessionEnd: Teller = (event) => {
  if (!event.target_name) return plain("{actor} signed people out")(event);
  const what = event.detail.startsWith("the session") ? "a session" : "sessions";
  return plain(`{actor} ended ${what} of {target}`, `{actor} ended ${what} of their own`)(event);
};

interface Action {
  /** For the filter. */
  label: string;
  success: Teller;
  failure?: Teller;
}

// biome-ignore format: a table of actions reads best with one on each line
const actions = new Map<string, Action>(Object.entries({
  setup: { label: "First account made", success: plain("{actor} set up Stagedoor") },
  login: { label: "Sign-in", success: proved("signed in"), failure: refused("A sign-in as {target} failed", "A sign-in failed") },
  logout: { label: "Sign-out", success: plain("{actor} signed out") },
  reauthenticate: { label: "Identity confirmed", success: proved("confirmed who they are"), failure: refused("{target} failed to confirm who they are", "Someone failed to confirm who they are") },
  "session.end": { label: "Sessions ended", success: sessionEnd },
  "password.change": { label: "Password changed", success: plain("{actor} changed the password of {target}", "{actor} changed their password"), failure: plain("{actor} failed to change their password") },
  "password.reset": { label: "Password reset", success: plain("{actor} reset the password of {target}", "{actor} chose a new password") },
  "password.reset_link": { label: "Reset link sent", success: plain("A link to reset the password was sent to {target}") },
  "method.add": { label: "Way in added", success: method("added", "for") },
  "method.update": { label: "Way in changed", success: methodUpdate },
  "method.remove": { label: "Way in removed", success: method("removed", "from") },
  "user.create": { label: "Person added", success: made("{actor} added {target}") },
  "user.update": { label: "Person changed", success: changed("{actor} changed {target}", "{actor} changed their own account") },
  "user.disable": { label: "Person disabled", success: changed("{actor} disabled {target}") },
  "user.enable": { label: "Person enabled", success: changed("{actor} enabled {target}") },
  "user.delete": { label: "Person deleted", success: plain("{actor} deleted {target}") },
  "user.lock": { label: "Person locked", success: plain("{target} was locked out after too many wrong guesses") },
  "user.unlock": { label: "Person unlocked", success: plain("{actor} unlocked {target}") },
  "user.import": { label: "People imported", success: plain("{actor} imported people") },
  "user.expire": { label: "Account expired", success: () => ({ sentence: "The account of {target} expired", lines: [] }) },
  "user.invite": {
    label: "Person invited",
    success: (event) => event.detail === "link" ? { sentence: "{actor} made an invitation link for {target}", lines: [] } : plain("{actor} invited {target}")(event),
  },
  "user.release": { label: "Account made local", success: changed("{actor} made {target} a local account") },
  "user.reset_factors": { label: "Second factors reset", success: plain("{actor} removed the second factors of {target}") },
  "user.reset_access": { label: "Access reset", success: plain("{actor} reset every way in of {target}") },
  "group.create": { label: "Group made", success: plain("{actor} made the group {target}") },
  "group.rename": { label: "Group renamed", success: ({ detail }) => renamed("{actor} renamed the group {target}", detail) },
  "group.delete": { label: "Group deleted", success: plain("{actor} deleted the group {target}") },
  "group.map": { label: "Group mapped", success: changed("{actor} changed whose groups fill the group {target}") },
  "group.skip": { label: "Provider’s groups skipped", success: plain("A provider’s groups were checked for {target}"), failure: plain("Some of a provider’s groups were not given to {target}") },
  "key.create": { label: "API key made", success: made("{actor} made the API key {target}") },
  "key.update": { label: "API key changed", success: changed("{actor} changed the API key {target}") },
  "key.delete": { label: "API key deleted", success: changed("{actor} deleted the API key {target}") },
  "app.create": { label: "App added", success: made("{actor} added the app {target}") },
  "app.update": { label: "App changed", success: changed("{actor} changed the app {target}") },
  "app.delete": { label: "App deleted", success: plain("{actor} deleted the app {target}") },
  "app.write": { label: "Write in an app", success: write("sent"), failure: write("was refused") },
  "app.login": { label: "Sign-in to an app", success: changed("{actor} signed in to {target} by OpenID Connect"), failure: plain("{actor} was not signed in to {target} by OpenID Connect") },
  "app.logout": { label: "Sign-out of an app", success: changed("{actor} ended a sign-in to {target}, on every device") },
  "program.connect": { label: "Program connected", success: changed("{actor} allowed a program to use {target}"), failure: changed("{actor} gave a program no access to {target}") },
  "program.disconnect": { label: "Program disconnected", success: changed("{actor} ended a program’s access to {target}") },
  "device.approve": { label: "Device approved", success: changed("{actor} signed a device in to {target} by its code") },
  "device.deny": { label: "Device refused", success: changed("{actor} refused a device’s code for {target}") },
  "provider.update": { label: "Provider saved", success: changed("{actor} saved the provider {target}") },
  "provider.delete": { label: "Provider deleted", success: plain("{actor} deleted the provider {target}") },
  "directory.sync": { label: "Directory sync", success: plain("{actor} brought people and groups in from the directory"), failure: plain("The directory could not be synced") },
  "settings.update": { label: "Settings changed", success: changed("{actor} changed the settings") },
  "secret.reset": { label: "Master secret reset", success: plain("{actor} reset the secret that seals stored secrets") },
  "signing_key.rotate": { label: "Signing key replaced", success: plain("{actor} replaced the key that signs tokens for apps") },
  restore: { label: "Backup restored", success: plain("{actor} restored a backup") },
} satisfies Record<string, Action>));

export const hasSentence = (action: string) => actions.has(action);

export const actionLabel = (action: string) => actions.get(action)?.label ?? action;

/** The words for a success never describe a failure, and an action from a newer version still shows. */
export function tell(event: Event): Telling {
  const teller = actions.get(event.action)?.[event.outcome];
  if (teller) return teller(event);
  const verb = event.outcome === "failure" ? "failed at" : "did";
  return {
    sentence: `{actor} ${verb} {name}${event.target_name && " for {target}"}`,
    name: actionLabel(event.action),
    lines: asText(event.detail),
  };
}
