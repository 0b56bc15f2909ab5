import { Stack, Tabs } from "@mantine/core";
import { useNavigate, useParams } from "@tanstack/react-router";
import { $api, byId } from "@/api/client";
import type { User } from "@/api/types";
import { Loaded } from "@/components/Loaded";
import { Page } from "@/components/Page";
import { Section } from "@/components/Section";
import { useSearchParam } from "@/components/useSearchState";
import { History } from "@/features/audit/History";
import { AccountKeys } from "@/features/keys/AccountKeys";
import { ServiceKeysDialog } from "@/features/keys/ServiceKeysDialog";
import { MethodsSection } from "@/features/people/MethodsSection";
import { PersonActions } from "@/features/people/PersonActions";
import { PersonNotice } from "@/features/people/PersonNotice";
import { PersonSummary } from "@/features/people/PersonSummary";
import { AppsSection, RefusalsSection } from "@/features/people/ReachSections";
import { ServiceActions } from "@/features/people/ServiceActions";
import { ProgramsSection, SessionsSection, SignInsSection } from "@/features/people/SignedInSections";
import { nameOf } from "@/format/person";

export function PersonPage() {
  const { id } = useParams({ from: "/people/$id" });
  const query = $api.useQuery("get", "/api/users/{id}", byId(id));
  const navigate = useNavigate();
  const leave = () => navigate({ to: "/people", replace: true });
  const person = query.data;
  const actions =
    person &&
    (person.service ? (
      <ServiceActions account={person} KeysDialog={ServiceKeysDialog} onDeleted={leave} />
    ) : (
      <PersonActions person={person} onDeleted={leave} />
    ));
  return (
    <Page
      key={id}
      title={person ? nameOf(person) : "Person"}
      lead={person && <PersonSummary person={person} />}
      actions={actions}
    >
      {person && <PersonNotice person={person} />}
      <Loaded query={query}>{(person) => <PersonTabs person={person} />}</Loaded>
    </Page>
  );
}

const KeysSection = ({ person }: { person: User }) => (
  <Section title="API keys" anchor="keys" wide>
    <AccountKeys account={person} />
  </Section>
);

const HistorySection = ({ person }: { person: User }) => <History userId={person.id} />;

const access = {
  id: "access",
  label: "Access",
  sections: [RefusalsSection, AppsSection, KeysSection, ProgramsSection],
};
const signingIn = {
  id: "sign-in",
  label: "Signing in",
  sections: [SessionsSection, MethodsSection, SignInsSection],
};
const history = { id: "history", label: "History", sections: [HistorySection] };

function PersonTabs({ person }: { person: User }) {
  const tabs = person.service ? [access, history] : [access, signingIn, history];
  const [chosen, choose] = useSearchParam("tab", access.id);
  return (
    <Tabs
      value={(tabs.find(({ id }) => id === chosen) ?? access).id}
      onChange={(id) => id && choose(id)}
      keepMounted={false}
    >
      <Tabs.List mb="lg">
        {tabs.map(({ id, label }) => (
          <Tabs.Tab key={id} value={id}>
            {label}
          </Tabs.Tab>
        ))}
      </Tabs.List>
      {tabs.map(({ id, sections }) => (
        <Tabs.Panel key={id} value={id}>
          <Stack gap="lg">
            {sections.map((Part, position) => (
              <Part key={position} person={person} />
            ))}
          </Stack>
        </Tabs.Panel>
      ))}
    </Tabs>
  );
}
