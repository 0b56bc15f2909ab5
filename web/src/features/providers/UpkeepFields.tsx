import { Checkbox, Title } from "@mantine/core";
import type { Schemas } from "@/api/types";
import { useFieldProblem } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { TextField, verbatim } from "@/components/TextField";
import type { Kind } from "./kinds";

const PROPOSED_DAYS = 30;

/** How people's groups, and their leaving, follow the provider. */
export function UpkeepFields({ kind, provider }: { kind: Kind; provider?: Schemas["Provider"] }) {
  const claimProblem = useFieldProblem("groups_claim");
  return (
    <>
      <Title order={3}>Keeping in step</Title>
      {kind === "github" && (
        <Checkbox
          name="groups_claim"
          value="teams"
          label="Make groups of their GitHub teams"
          description="Teams in the organisations above become groups called org/team, updated at each sign-in."
          defaultChecked={Boolean(provider?.groups_claim)}
          error={claimProblem}
        />
      )}
      {(kind === "oidc" || kind === "microsoft") && (
        <TextField
          name="groups_claim"
          label="Groups claim (optional)"
          description={`People join and leave the groups that this claim lists, at each sign-in. ${kind === "microsoft" ? "It is usually groups or roles." : "It is often groups; dots lead into an object, as in realm_access.roles."}`}
          defaultValue={provider?.groups_claim}
          {...verbatim}
        />
      )}
      <TextField
        name="recheck_days"
        label="Days between sign-ins through it"
        description="If someone whose account came from it goes longer, their sessions, keys and other ways in pause until they sign in through it again. That is how a leaver loses access. Superadmins are exempt, and 0 turns it off."
        type="number"
        min={0}
        max={365}
        required
        defaultValue={provider?.recheck_days ?? PROPOSED_DAYS}
      />
    </>
  );
}

export function readUpkeep(values: FormValues) {
  return { groups_claim: values.text("groups_claim"), recheck_days: values.number("recheck_days") };
}
