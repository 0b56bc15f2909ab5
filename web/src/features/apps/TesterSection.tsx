import { Alert, Box, Checkbox, NativeSelect, SimpleGrid } from "@mantine/core";
import { useState } from "react";
import { api, byId } from "@/api/client";
import type { App, Schemas, User } from "@/api/types";
import { CureButton } from "@/components/CureButton";
import { Form, useFieldProblem } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { GroupsField } from "@/components/GroupsField";
import { Section } from "@/components/Section";
import { SuggestField } from "@/components/SuggestField";
import { TextField, verbatim } from "@/components/TextField";
import { usePeopleSearch } from "@/components/usePeopleSearch";
import { nameOf } from "@/format/person";
import { ROLES, roleOptions } from "@/session/roles";
import { describeAudience } from "./audience";

const methods = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"];

export function TesterSection({ app }: { app: App }) {
  // Kept with the app that it judged, so that a verdict goes when the rules change.
  const [tested, setTested] = useState<{ app: App; username: string; verdict?: Schemas["Verdict"] }>();
  const [typed, setTyped] = useState("");
  const username = typed.trim();
  const people = usePeopleSearch(username);
  const person = people.find((one) => one.username === username.toLowerCase());
  const demands = [app, ...app.rules];
  const asksAddress = [...demands, ...app.exemptions].some(({ networks = [] }) => networks.length > 0);

  async function test(values: FormValues) {
    setTested(undefined);
    const { data } = await api.POST("/api/apps/{id}/test", {
      ...byId(app.id),
      body: {
        ...(username ? { username } : readCaller(values)),
        method: values.text("method"),
        path: values.text("path"),
        address: values.optional("address"),
      },
    });
    setTested({ app, username, verdict: data });
  }

  return (
    <Section
      title="Try a request"
      lead="See what the gate would decide, and why. Nothing is sent to the app."
    >
      <Form submitLabel="Test" onSubmit={test}>
        <PersonField people={people} value={typed} onChange={setTyped} />
        <SimpleGrid cols={{ base: 1, xs: 2 }}>
          {!username && (
            <>
              <NativeSelect
                name="role"
                label="Role"
                defaultValue="user"
                data={[{ value: "", label: "Not signed in" }, ...roleOptions]}
              />
              <GroupsField name="groups" newLabel={(name) => `Try “${name}”, which is no group`} />
            </>
          )}
          <NativeSelect name="method" label="Method" data={[...new Set([...methods, ...app.read_methods])]} />
          <TextField name="path" label="Path" defaultValue="/" required {...verbatim} />
          {asksAddress && (
            <TextField name="address" label="From the address" placeholder="Unknown" {...verbatim} />
          )}
        </SimpleGrid>
        {!username && demands.some((demand) => demand.second_factor) && (
          <Checkbox name="second_factor" label="Has shown a second factor" />
        )}
      </Form>
      {tested?.app === app && tested.username === username && tested.verdict && (
        <Verdict app={app} verdict={tested.verdict} person={person} onCured={() => setTested(undefined)} />
      )}
    </Section>
  );
}

function readCaller(values: FormValues) {
  return {
    role: values.oneOf("role", ROLES),
    groups: values.list("groups"),
    second_factor: values.checked("second_factor"),
  };
}

function PersonField({
  people,
  ...field
}: {
  people: User[];
  value: string;
  onChange: (text: string) => void;
}) {
  return (
    <SuggestField
      name="username"
      label="Person (optional)"
      description="Their username. Leave it empty to try a role and groups."
      suggestions={people.map((person) => ({ value: person.username, note: person.display_name }))}
      error={useFieldProblem("username")}
      {...field}
    />
  );
}

interface VerdictProps {
  app: App;
  verdict: Schemas["Verdict"];
  person?: User;
  onCured: () => void;
}

function Verdict({ app, verdict, person, onCured }: VerdictProps) {
  const index = verdict.rule ?? -1;
  const rule = app.rules[index];
  return (
    <Alert color={verdict.allowed ? "green" : "red"} title={verdict.allowed ? "Allowed" : "Refused"}>
      <div>{verdict.message}</div>
      {rule && (
        <div>
          Rule {index + 1}, for {rule.path}, admits: {describeAudience(rule)}.
        </div>
      )}
      {!verdict.allowed && app.mode === "observe" && (
        <div>While the app is only observed, this still gets through.</div>
      )}
      {verdict.cure && (
        <Box mt="xs">
          <CureButton
            cure={verdict.cure}
            reason={verdict.reason}
            appId={app.id}
            person={person && { id: person.id, name: nameOf(person) }}
            onCured={onCured}
          />
        </Box>
      )}
    </Alert>
  );
}
