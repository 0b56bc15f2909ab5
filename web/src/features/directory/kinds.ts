import type { Schemas } from "@/api/types";

export type Kind = Schemas["DirectoryKind"];

export const KINDS = ["active_directory", "openldap", "freeipa", "lldap"] as const satisfies Kind[];

/** Each kind's name, and examples of what it calls things. */
export const kinds: Record<Kind, { name: string; url: string; bindDn: string; baseDn: string }> = {
  active_directory: {
    name: "Active Directory",
    url: "ldaps://dc1.example.com",
    bindDn: "CN=Stagedoor,CN=Users,DC=example,DC=com",
    baseDn: "DC=example,DC=com",
  },
  openldap: {
    name: "OpenLDAP",
    url: "ldaps://ldap.example.com",
    bindDn: "cn=stagedoor,dc=example,dc=com",
    baseDn: "dc=example,dc=com",
  },
  freeipa: {
    name: "FreeIPA",
    url: "ldaps://ipa.example.com",
    bindDn: "uid=stagedoor,cn=sysaccounts,cn=etc,dc=example,dc=com",
    baseDn: "cn=accounts,dc=example,dc=com",
  },
  lldap: {
    name: "LLDAP",
    url: "ldaps://lldap.example.com:6360",
    bindDn: "uid=stagedoor,ou=people,dc=example,dc=com",
    baseDn: "dc=example,dc=com",
  },
};
