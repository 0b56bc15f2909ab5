import type { NavigateOptions } from "@tanstack/react-router";

const setting = (name: string, section: string, hash: string, words = "") => ({
  key: `setting ${name}`,
  name,
  note: section === name ? undefined : section,
  words: `settings ${words}`,
  link: { to: "/settings", hash } satisfies NavigateOptions,
});

// biome-ignore format: a table reads best with one row on each line
export const settings = [
  setting("Name of this installation", "Appearance", "appearance", "title"),
  setting("Theme", "Appearance", "appearance", "dark light mode"),
  setting("Minimum password length", "Passwords", "passwords", "policy"),
  setting("Require a second factor", "Signing in", "signing-in", "2fa mfa totp two passkey authenticator"),
  setting("Sign in with an API key", "Signing in", "signing-in", "login"),
  setting("Keep the password form behind a link", "Signing in", "signing-in", "hide login"),
  setting("Allowed redirect hosts", "Programs", "programs", "mcp oauth agents"),
  setting("Days to keep events", "Audit log", "audit-log", "retention"),
  setting("Directory", "Directory", "directory", "ldap active directory ad freeipa sync"),
  setting("Sign-in providers", "Sign-in providers", "providers", "github google microsoft entra openid oidc sso"),
  setting("Email", "Email", "email", "smtp mail server"),
];

const page = (name: string, link: NavigateOptions, words = "", superadmin = false) => ({
  key: `page ${name}`,
  name,
  words,
  link,
  superadmin,
});

export const pages = [
  page("Overview", { to: "/overview" }, "attention charts doctor status"),
  page("Apps", { to: "/apps" }, "add"),
  page("People", { to: "/people" }, "users add invite import service accounts", true),
  page("Groups", { to: "/groups" }, "add"),
  page("Audit log", { to: "/audit" }, "history events"),
  page("Account", { to: "/account" }, "my password profile passkeys sessions"),
  page("API keys", { to: "/keys" }, "my tokens"),
  page("API reference", { to: "/api-reference" }, "docs openapi"),
];
