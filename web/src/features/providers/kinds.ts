import type { Schemas } from "@/api/types";

export type Kind = Schemas["ProviderKind"];

export const KINDS = ["github", "google", "microsoft", "oidc"] as const satisfies Kind[];

export const kinds: Record<Kind, { name: string; register: string; urlLabel: string; urlHint: string }> = {
  github: {
    name: "GitHub",
    register: "Create an OAuth app under GitHub’s Developer settings, with this callback URL.",
    urlLabel: "Base URL (optional)",
    urlHint: "Only for GitHub Enterprise.",
  },
  google: {
    name: "Google",
    register: "Create an OAuth client for a web application in Google Cloud, with this redirect URI.",
    urlLabel: "Base URL (optional)",
    urlHint: "Leave it empty for Google itself.",
  },
  microsoft: {
    name: "Microsoft",
    register: "Register a single-tenant app in Microsoft Entra, with this redirect URI for the Web platform.",
    urlLabel: "Issuer URL (optional)",
    urlHint: "Only for a national cloud. It ends in the tenant ID and /v2.0.",
  },
  oidc: {
    name: "OpenID Connect",
    register: "Register a confidential client with your provider, with this redirect URI.",
    urlLabel: "Issuer URL",
    urlHint: "The part before /.well-known/openid-configuration.",
  },
};
