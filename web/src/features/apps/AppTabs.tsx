import { Stack, Tabs } from "@mantine/core";
import { useState } from "react";
import type { App } from "@/api/types";
import { AccessSection } from "./AccessSection";
import classes from "./AppTabs.module.css";
import { ClientSwitchSection } from "./ClientSwitchSection";
import { ClientTab } from "./ClientTab";
import { ConnectionSection } from "./ConnectionSection";
import { SecretContext, useSecretState } from "./clientSecret";
import { DeleteSection } from "./DeleteSection";
import { DetailsSection } from "./DetailsSection";
import { ExemptionsSection } from "./ExemptionsSection";
import { HeadersSection } from "./HeadersSection";
import { ModeSection } from "./ModeSection";
import { ObservationsSection } from "./ObservationsSection";
import { ProgramsTab } from "./ProgramsTab";
import { ReadingSection } from "./ReadingSection";
import { RoutesSection } from "./RoutesSection";
import { RulesSection } from "./RulesSection";
import { SetupSection } from "./SetupSection";
import { SignedIdentitySection } from "./SignedIdentitySection";
import { SnippetSection } from "./SnippetSection";
import { TesterSection } from "./TesterSection";
import { UpstreamLoginSection } from "./UpstreamLoginSection";
import { UpstreamSection } from "./UpstreamSection";

const withSite = {
  Connect: [ConnectionSection, SetupSection, SnippetSection, SignedIdentitySection],
  Access: [AccessSection, RulesSection, ReadingSection, ExemptionsSection, TesterSection],
  Upstream: [UpstreamSection, HeadersSection, UpstreamLoginSection, RoutesSection],
  Programs: [ProgramsTab],
  Observe: [ModeSection, ObservationsSection],
  Details: [DetailsSection, ClientSwitchSection, DeleteSection],
};

/** A client with no address has nothing for the gate to guard. */
const withoutSite = { Access: [AccessSection], Details: [DetailsSection, DeleteSection] };

export function AppTabs({ app }: { app: App }) {
  const client = app.oidc !== undefined;
  const tabs = Object.entries({
    ...(client && { OpenID: [ClientTab] }),
    ...(app.url || !client ? withSite : withoutSite),
  });
  // An MCP server opens where its address is.
  const [chosen, setChosen] = useState(app.oauth_access && !client ? "Programs" : null);

  // Turning OpenID Connect on leads to its tab, where the secret is.
  const [wasClient, setWasClient] = useState(client);
  if (client !== wasClient) {
    setWasClient(client);
    if (client) setChosen("OpenID");
  }

  const [current] = tabs.find(([name]) => name === chosen) ?? tabs[0] ?? [];
  return (
    <SecretContext value={useSecretState()}>
      <Tabs value={current} onChange={setChosen} keepMounted={false}>
        <Tabs.List
          mb="lg"
          className={tabs.length > 5 ? classes.twoRows : undefined}
          style={{ "--columns": Math.ceil(tabs.length / 2) }}
        >
          {tabs.map(([name]) => (
            <Tabs.Tab key={name} value={name} px={{ base: tabs.length > 3 ? 4 : "sm", xs: "sm" }}>
              {name}
            </Tabs.Tab>
          ))}
        </Tabs.List>
        {tabs.map(([name, sections]) => (
          <Tabs.Panel key={name} value={name}>
            <Stack gap="lg">
              {sections.map((Section, position) => (
                <Section key={position} app={app} />
              ))}
            </Stack>
          </Tabs.Panel>
        ))}
      </Tabs>
    </SecretContext>
  );
}
