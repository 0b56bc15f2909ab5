import { Checkbox, NativeSelect, SimpleGrid, Text, Title } from "@mantine/core";
import type { Schemas } from "@/api/types";
import type { FormValues } from "@/components/formValues";
import { GroupsField } from "@/components/GroupsField";
import { TextField, verbatim } from "@/components/TextField";
import { ROLES, roleOptions } from "@/session/roles";
import type { Kind } from "./kinds";

const roles = roleOptions.filter(({ value }) => value !== "superadmin");

/** Which strangers get an account by signing in, and what kind. */
export function NewcomerFields({ kind, provider }: { kind: Kind; provider?: Schemas["Provider"] }) {
  return (
    <>
      <div>
        <Title order={3}>Newcomers</Title>
        <Text size="sm" c="dimmed">
          {kind === "microsoft"
            ? "Every member of the tenant gets an account at their first sign-in, unless you narrow that to some email domains."
            : "Whoever matches gets an account at their first sign-in. Leave these empty, and only people who have linked their own account get in."}
        </Text>
      </div>
      <SimpleGrid cols={{ base: 1, sm: 2 }}>
        <TextField
          name="allowed_domains"
          label="Email domains"
          placeholder="example.com, example.org"
          defaultValue={provider?.allowed_domains.join(", ")}
          {...verbatim}
        />
        {kind === "github" && (
          <TextField
            name="allowed_orgs"
            label="GitHub organisations"
            defaultValue={provider?.allowed_orgs.join(", ")}
            {...verbatim}
          />
        )}
        <NativeSelect name="role" label="Role" data={roles} defaultValue={provider?.role ?? "user"} />
        <GroupsField name="groups" defaultValue={provider?.groups} />
      </SimpleGrid>
      {kind === "microsoft" && (
        <Checkbox
          name="allow_guests"
          label="Admit the tenant’s guests too"
          description="Guests are outsiders whom someone invited, perhaps only to share one file."
          defaultChecked={provider?.allow_guests}
        />
      )}
      {kind === "oidc" && (
        <Checkbox
          name="trust_email"
          label="Take every email address as verified"
          description="For a provider that does not mark them so, such as authentik. This is safe only where people cannot edit their address: otherwise anyone there can claim one at your domain."
          defaultChecked={provider?.trust_email}
        />
      )}
    </>
  );
}

export function readNewcomers(values: FormValues) {
  return {
    allowed_domains: values.list("allowed_domains", /[\s,]/),
    allowed_orgs: values.list("allowed_orgs", /[\s,]/),
    allow_guests: values.checked("allow_guests"),
    trust_email: values.checked("trust_email"),
    role: values.oneOf("role", ROLES),
    groups: values.list("groups"),
  };
}
