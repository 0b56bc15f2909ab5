import type { Operation } from "./contract";

/** The first whose pattern matches a path is its topic. */
const topics: [string, RegExp][] = [
  ["People", /^\/api\/users/],
  ["Groups", /^\/api\/groups/],
  ["Apps", /^\/api\/(apps|presets|networks)/],
  ["API keys", /^\/api\/keys/],
  ["Overview and audit log", /^\/api\/(overview|audit)/],
  ["Settings", /^\/api\/(settings|providers|directory)/],
  ["Signing in, and one’s own account", /^\/api\/auth/],
  ["OAuth and OpenID Connect", /oauth|well-known/],
  ["Everything else", /./],
];

/** The operations that hold every word of the search, by topic. */
export function byTopic(operations: Operation[], search: string): [string, Operation[]][] {
  const words = search.toLowerCase().split(/\s+/);
  const topicOf = ({ path }: Operation) => topics.find(([, pattern]) => pattern.test(path))?.[0];
  const found = operations.filter((operation) => {
    const { method, path, summary, description, operationId } = operation;
    const text = [method, path, summary, description, operationId, topicOf(operation)]
      .join(" ")
      .toLowerCase();
    return words.every((word) => text.includes(word));
  });
  return topics
    .map(([topic]): [string, Operation[]] => [
      topic,
      found.filter((operation) => topicOf(operation) === topic),
    ])
    .filter(([, members]) => members.length > 0);
}
