import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdtempSync } from "node:fs";
import path from "node:path";
import type { Schemas } from "../../web/src/api/types";
import type { Lab, Running } from "./lab";
import { installed } from "./programs";
import type { Person, Stagedoor } from "./stagedoor";

export const BASE_DN = "dc=studio,dc=test";
export const READER = { dn: `cn=stagedoor,${BASE_DN}`, password: "prompt corner ledger" };

/** Each person's username, and the groups that they are in. */
export type Staff = Record<string, string[]>;

export const inDirectory = (username: string): Person => ({
  username,
  password: `${username} company password`,
});

/** A real OpenLDAP on loopback. */
export async function startDirectory(lab: Lab, staff: Staff) {
  const [slapd, slapadd] = [installed("slapd"), installed("slapadd")];
  const port = await lab.freePort();
  const url = `ldap://127.0.0.1:${port}`;
  let running: Running | undefined;

  /** Starts afresh with these people, who keep their ids. That spares the tests an LDAP client. */
  async function serve(staff: Staff) {
    await running?.stop();
    const config = lab.write("slapd.conf", slapdConf(mkdtempSync(path.join(lab.folder, "ldap-"))));
    execFileSync(slapadd, ["-q", "-f", config, "-l", lab.write("staff.ldif", ldif(staff))], {
      stdio: "pipe",
    });
    running = await lab.start(slapd, ["-d", "0", "-f", config, "-h", url], port);
  }

  await serve(staff);
  return {
    url,
    serve,
    stop: () => running?.stop(),
    /** Sets it up in Stagedoor, and syncs once. */
    async connect(door: Stagedoor, fields: Schemas["DirectoryRequest"] = {}) {
      const account = { bind_dn: READER.dn, bind_password: READER.password };
      await door.call("PUT", "/api/settings/directory", {
        kind: "openldap",
        url,
        base_dn: BASE_DN,
        ...account,
        ...fields,
      });
      await door.call("POST", "/api/settings/directory/sync", {});
    },
  };
}

function slapdConf(folder: string): string {
  return `
include /etc/ldap/schema/core.schema
include /etc/ldap/schema/cosine.schema
include /etc/ldap/schema/inetorgperson.schema
modulepath /usr/lib/ldap
moduleload back_mdb
database mdb
suffix "${BASE_DN}"
directory ${folder}
access to attrs=userPassword by anonymous auth
access to * by users read
`;
}

function ldif(staff: Staff): string {
  const personDn = (username: string) => `uid=${username},ou=people,${BASE_DN}`;
  const people = Object.keys(staff).map((username) => {
    const name = `Studio ${username.charAt(0).toUpperCase()}${username.slice(1)}`;
    return entry(personDn(username), "inetOrgPerson", [
      `cn: ${name}`,
      `sn: ${username}`,
      `displayName: ${name}`,
      `mail: ${username}@studio.test`,
      `userPassword: ${inDirectory(username).password}`,
    ]);
  });
  const groups = [...new Set(Object.values(staff).flat())].map((group) => {
    const members = Object.keys(staff).filter((username) => staff[username]?.includes(group));
    return entry(
      `cn=${group},ou=groups,${BASE_DN}`,
      "groupOfNames",
      members.map((username) => `member: ${personDn(username)}`),
    );
  });
  return [
    entry(BASE_DN, "domain"),
    entry(`ou=people,${BASE_DN}`, "organizationalUnit"),
    entry(`ou=groups,${BASE_DN}`, "organizationalUnit"),
    entry(READER.dn, "person", ["sn: stagedoor", `userPassword: ${READER.password}`]),
    ...people,
    ...groups,
  ].join("\n");
}

function entry(dn: string, objectClass: string, lines: string[] = []): string {
  const hash = createHash("sha256").update(dn).digest("hex");
  const id = hash.replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, "$1-$2-$3-$4-$5");
  const naming = dn.replace(/=([^,]*).*/, ": $1");
  return [`dn: ${dn}`, `objectClass: ${objectClass}`, naming, `entryUUID: ${id}`, ...lines, ""].join("\n");
}
