import { expect, test } from "vitest";
import { actionLabel, type Event, hasSentence, tell } from "./sentences";

const [source = ""] = Object.values(
  import.meta.glob<string>("../../../../server/internal/domain/audit/action.go", {
    query: "?raw",
    import: "default",
    eager: true,
  }),
);
const recorded = [...source.matchAll(/Action = "([^"]+)"/g)].map(([, action = ""]) => action);

function told(action: string, detail = "", more: Partial<Event> = {}) {
  return tell({
    id: "1",
    time: "2030-01-01T00:00:00Z",
    action,
    outcome: "success",
    actor_type: "user",
    actor_id: "a",
    actor_name: "ada",
    key_id: "",
    key_name: "",
    target_type: "user",
    target_id: "g",
    target_name: "grace",
    ip_address: "",
    detail,
    ...more,
  });
}

test("every action that the server records has a sentence and a label of its own", () => {
  expect(recorded).toContain("method.add");
  expect(recorded.filter((action) => !hasSentence(action))).toEqual([]);
  expect(new Set(recorded.map(actionLabel)).size).toBe(recorded.length);
});

test("no failure reads as a success", () => {
  const same = recorded.filter(
    (action) => told(action, "", { outcome: "failure" }).sentence === told(action).sentence,
  );
  expect(same).toEqual([]);
});

test("an action from a newer version still shows, with its detail as text", () => {
  expect(hasSentence("moon.land")).toBe(false);
  expect(told("moon.land", "a: b → c")).toMatchObject({ name: "moon.land", lines: [{ text: "a: b → c" }] });
});

test.each([
  ["login", "password", "{actor} signed in with a password"],
  ["login", "oauth_oidc", "{actor} signed in through an OpenID Connect provider"],
  ["reauthenticate", "second factor shown: passkey", "{actor} showed a second factor with a passkey"],
  ["method.add", "authenticator app", "{actor} added an authenticator app for {target}"],
  [
    "method.remove",
    "github account octo",
    "{actor} removed the way in through GitHub as {name} from {target}",
  ],
])("%s with %s needs no more than its sentence", (action, detail, sentence) => {
  expect(told(action, detail)).toMatchObject({ sentence, lines: [] });
});

test("a refused sign-in gives its reason in words", () => {
  expect(told("login", "oauth_github: not_linked; octo", { outcome: "failure" }).lines).toEqual([
    { kind: "text", text: "tried through GitHub, but no account here is linked to theirs: octo" },
  ]);
});

test("text that the server does not quote never passes for a change, nor enters a sentence", () => {
  const forged = "{target}; role: user → admin";
  expect(told("method.add", `passkey ${forged}`)).toMatchObject({ name: forged, lines: [] });
  expect(told("method.update", `passkey Phone → ${forged}`).lines).toMatchObject([{ kind: "text" }]);
  expect(told("group.rename", `staff → ${forged}`).lines).toMatchObject([{ kind: "text" }]);
  expect(told("app.write", `POST /${forged}`).lines).toMatchObject([{ kind: "text" }]);
  expect(told("group.rename", "staff → crew").lines).toMatchObject([{ before: ["staff"], after: ["crew"] }]);
  expect(told("app.write", "POST /mcp;v=1; tool: search")).toMatchObject({
    name: "POST /mcp;v=1",
    lines: [{ value: ["search"] }],
  });
});
