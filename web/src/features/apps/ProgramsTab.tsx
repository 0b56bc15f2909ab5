import type { App } from "@/api/types";
import { Copyable } from "@/components/Copyable";
import { Section } from "@/components/Section";
import { ConnectedProgramsSection } from "./ConnectedProgramsSection";
import { ProgramHostSection } from "./ProgramHostSection";
import { ProgramSetupSection } from "./ProgramSetupSection";
import { ProgramSwitchSection } from "./ProgramSwitchSection";
import { shellWord } from "./programSetup";

/** How MCP clients and terminals get into an app by asking a person. */
export function ProgramsTab({ app }: { app: App }) {
  return (
    <>
      <ProgramSwitchSection app={app} />
      <ConnectedProgramsSection app={app} />
      {app.oauth_access && (
        <>
          <ProgramSetupSection app={app} />
          <ProgramHostSection app={app} />
        </>
      )}
      <Section
        title="Terminals"
        lead="This shows a code to approve, then keeps a 90-day key for this app. It works with access for programs on or off."
      >
        <Copyable label="Sign in from a terminal" text={`stagedoor login ${shellWord(app.url)}`} />
      </Section>
    </>
  );
}
