import { Checkbox, Textarea } from "@mantine/core";
import type { Schemas } from "@/api/types";
import { Folded } from "@/components/Folded";
import { useFieldProblem } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { StoredSecretField } from "@/components/StoredSecretField";
import { TextField, verbatim } from "@/components/TextField";
import { type Kind, kinds } from "./kinds";

/** Where the directory is, and the account that reads it. */
export function ServerFields({ kind, directory }: { kind: Kind; directory: Schemas["Directory"] }) {
  return (
    <>
      <TextField
        name="url"
        label="Address"
        description="Use ldaps://, or ldap:// with StartTLS. Only a directory on Stagedoor’s own machine may go without TLS."
        placeholder={kinds[kind].url}
        defaultValue={directory.url}
        required
        {...verbatim}
      />
      <Checkbox
        name="start_tls"
        label="Use StartTLS"
        defaultChecked={directory.start_tls}
        error={useFieldProblem("start_tls")}
      />
      <Folded label="Trust your own certificate authority" startOpen={directory.ca !== ""}>
        <Textarea
          name="ca"
          label="CA certificate (optional)"
          description="In PEM. It is trusted in place of this machine’s authorities."
          placeholder="-----BEGIN CERTIFICATE-----"
          rows={3}
          resize="vertical"
          defaultValue={directory.ca}
          error={useFieldProblem("ca")}
          {...verbatim}
        />
      </Folded>
      <TextField
        name="bind_dn"
        label="Bind DN"
        description="The account that Stagedoor reads people and groups as. It needs no right to write."
        placeholder={kinds[kind].bindDn}
        defaultValue={directory.bind_dn}
        required
        {...verbatim}
      />
      <StoredSecretField
        name="bind_password"
        label="Bind password"
        stored={directory.has_password}
        required={!directory.has_password}
      />
    </>
  );
}

export function readServer(values: FormValues) {
  return {
    url: values.text("url"),
    start_tls: values.checked("start_tls"),
    ca: values.text("ca"),
    bind_dn: values.text("bind_dn"),
    bind_password: values.exact("bind_password") || undefined,
  };
}
