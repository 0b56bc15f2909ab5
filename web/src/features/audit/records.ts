import { roleNames } from "@/session/roles";
import { list, unquote } from "./scan";

/** Puts one record's words into plain ones, or gives undefined for a form that it does not know. */
export type Reader = (words: string[]) => string | undefined;

export const roleName = (role: string) => new Map(Object.entries(roleNames)).get(role) ?? role;

const request = (path: string, methods: string[]) => [methods.join(", "), unquote(path)].join(" ").trim();

/** `{"/a" methods [] min_role admin groups [] networks [] second_factor}`, or the older `{/a [] admin []}`. */
export const readRule: Reader = ([path = "", ...rest]) => {
  const named = rest[0] === "methods";
  const [methodList = "", role = "", groupList = "", networkList = "[]", factor] = named
    ? [rest[1], rest[3], rest[5], rest[6] === "networks" ? rest[7] : "[]", rest.at(-1)]
    : rest;
  const known = named ? 6 + (rest[6] === "networks" ? 2 : 0) + (factor === "second_factor" ? 1 : 0) : 5;
  const [methods, groups, networks] = [list(methodList), list(groupList), list(networkList)];
  if (!methods || !groups || !networks || rest.length > known) return undefined;
  const needs = [
    !["", "(none)", "readonly"].includes(role) && `the role ${roleName(role)}`,
    groups.length > 0 && `the group ${groups.join(" or ")}`,
    networks.length > 0 && `an address in ${networks.join(" or ")}`,
    (factor === "second_factor" || factor === "true") && "a second factor",
  ].filter(Boolean);
  return `${request(path, methods)} needs ${needs.join(" and ") || "a sign-in"}`;
};

export const readExemption: Reader = ([path = "", ...rest]) => {
  const [methods, networks, more] = rest
    .filter((word) => word !== "methods" && word !== "networks")
    .map(list);
  if (!methods || !networks || more) return undefined;
  return `${request(path, methods)} is open to ${networks.join(" and ")}`;
};

export const readRoute: Reader = ([path = "", keyword, upstream = "", , strips, more]) => {
  if (keyword !== "upstream" || more) return undefined;
  return `${unquote(path)} goes to ${unquote(upstream)}${strips === "true" ? ", without that prefix" : ""}`;
};

export const readHeader: Reader = ([name, value, digest, more]) => {
  if (value === "secret" && !more) return `${name}: ${digest ? `a secret (${digest})` : "a secret"}`;
  return value === undefined || digest ? undefined : `${name}: ${unquote(value)}`;
};
