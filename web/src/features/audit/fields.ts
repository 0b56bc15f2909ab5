import { fullTime } from "@/format/time";
import { type Reader, readExemption, readHeader, readRoute, readRule, roleName } from "./records";
import { list, records, unquote } from "./scan";

export interface Field {
  label: string;
  /** Turns a stored value into what is shown: no items for none. Undefined if it is not of this field's form. */
  read: (stored: string) => string[] | undefined;
  /** A change to a list is told as what was added and removed. */
  isList?: boolean;
  /** What to say where there is no value. */
  none?: string;
  /** What the values name, for links. */
  names?: "group" | "app";
}

const scalar = (label: string, show: (text: string) => string): Field => ({
  label,
  read: (stored) => (stored === "(none)" ? [] : [show(unquote(stored))]),
});
const text = (label: string) => scalar(label, (value) => value);
const choice = (label: string, words: Record<string, string>) =>
  scalar(label, (value) => new Map(Object.entries(words)).get(value) ?? value);
const flag = (label: string) => choice(label, { true: "on", false: "off" });
const yesNo = (label: string) => choice(label, { true: "yes", false: "no" });
const role = (label: string) => scalar(label, roleName);
/** Only a digest is stored, which tells one secret from another. */
const secret = (label: string) => scalar(label, (digest) => `a secret (${digest})`);
const items = (label: string, names?: Field["names"]): Field => ({ label, read: list, isList: true, names });
const table = (label: string, reader: Reader): Field => ({
  label,
  isList: true,
  read(stored) {
    const rows = records(stored)?.map(reader);
    return rows?.every((row) => row !== undefined) ? rows : undefined;
  },
});
const moment = (at: string) => (Number.isNaN(Date.parse(at)) ? at : fullTime(at));

const fields = new Map(
  Object.entries({
    // People and keys
    display_name: text("Name"),
    email_confirmed: yesNo("Email confirmed"),
    role: role("Role"),
    groups: items("Groups", "group"),
    service: yesNo("Service account"),
    active: yesNo("Active"),
    expires_at: { ...scalar("Expires", moment), none: "never" },
    sources: items("Filled from"),
    read_only: yesNo("Read-only"),
    manage: yesNo("Manages Stagedoor"),
    disabled: yesNo("Disabled"),
    app_ids: items("Apps", "app"),
    // Apps
    url: text("Address"),
    mode: choice("Mode", { enforce: "enforcing", observe: "observing" }),
    min_role: role("Role needed"),
    public_paths: items("Public paths"),
    pass_preflight: flag("Passing CORS preflights"),
    audit_writes: flag("Recording writes"),
    rules: table("Rules", readRule),
    read_methods: items("Methods that count as reading"),
    read_paths: items("Paths that count as reading"),
    networks: items("Networks"),
    exemptions: table("Exemptions", readExemption),
    second_factor: flag("Asking for a second factor"),
    upstream_host: choice("Host name sent to the app", { public: "the public one", upstream: "its own" }),
    upstream_fingerprint: text("Trusted certificate"),
    upstream_ca: text("Trusted authority"),
    "upstream_auth.username": text("Upstream’s username"),
    "upstream_auth.password": secret("Upstream’s password"),
    headers: table("Headers", readHeader),
    routes: table("Routes", readRoute),
    signed_identity: flag("Signed identity"),
    oauth_access: flag("Access for programs"),
    "oidc.preset": text("OpenID preset"),
    "oidc.redirect_uris": items("Redirect URIs"),
    "oidc.post_logout_redirect_uris": items("Post-logout redirect URIs"),
    "oidc.backchannel_logout_uri": text("Back-channel logout URI"),
    "oidc.public": yesNo("Public client"),
    "oidc.device": flag("Sign-in by a device’s code"),
    "oidc.client_secret": secret("Client secret"),
    scope: items("Asked for"),
    grant: text("Grant"),
    redirect_host: text("Access goes to"),
    mcp_method: text("MCP method"),
    // Providers, the directory and settings
    enabled: yesNo("Enabled"),
    base_url: text("Address"),
    client_id: text("Client ID"),
    allowed_domains: items("Allowed domains"),
    allowed_orgs: items("Allowed organisations"),
    allow_guests: flag("Allowing guests"),
    trust_email: flag("Trusting its email addresses"),
    recheck_days: text("Days between checks"),
    start_tls: flag("StartTLS"),
    bind_dn: text("Bind DN"),
    base_dn: text("Base DN"),
    group_base_dn: text("Base DN of groups"),
    default_role: role("Default role"),
    min_password_length: text("Minimum password length"),
    audit_retention_days: text("Days to keep events"),
    key_login: flag("Signing in with an API key"),
    second_factor_from: role("Lowest role that needs a second factor"),
    program_redirect_hosts: items("Hosts allowed for programs"),
    hide_password_form: flag("Hiding the password form"),
    wizard_done: yesNo("First-run wizard done"),
  }),
);

/** How to show a field. One that is not listed holds text, and goes by its own name. */
export function fieldNamed(name: string): Field {
  const [, forRole] = /^role_groups\.(.+)$/.exec(name) ?? [];
  if (forRole) return items(`Directory groups for the role ${roleName(forRole)}`);
  return fields.get(name) ?? text(name.charAt(0).toUpperCase() + name.slice(1).replace(/[._]/g, " "));
}
