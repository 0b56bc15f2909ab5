import { Stack, Tabs } from "@mantine/core";
import { useCallback, useState } from "react";
import type { App } from "@/api/types";
import { ReportUnsaved } from "@/components/EditForm";
import { LeaveGuard } from "@/components/LeaveGuard";
import { ShownOnce } from "@/components/ShownOnce";
import { useSearchParam } from "@/components/useSearchState";
import classes from "./AppTabs.module.css";
import { SecretContext, useSecretState } from "./clientSecret";
import { type Tab, tabsOf } from "./tabs";

export function AppTabs({ app }: { app: App }) {
  const tabs = tabsOf(app);
  const [chosen, choose] = useSearchParam("tab", "access");
  const current = tabs.find(({ id }) => id === chosen)?.id ?? "access";
  const secretState = useSecretState();
  const secret = app.oidc?.has_secret ? secretState.secret : undefined;

  /** The tab of each form that holds unsaved edits. */
  const [unsaved, setUnsaved] = useState<ReadonlyMap<string, Tab>>(new Map());
  const report = useCallback((tab: Tab, form: string, isUnsaved: boolean) => {
    setUnsaved((before) => {
      if (before.has(form) === isUnsaved) return before;
      return new Map(isUnsaved ? [...before, [form, tab]] : [...before].filter(([id]) => id !== form));
    });
  }, []);
  const edited = tabs.filter(({ id }) => [...unsaved.values()].some((tab) => tab.id === id));

  return (
    <SecretContext value={secretState}>
      <ShownOnce secrets={secret ? [secret.text] : []}>
        <Tabs value={current} onChange={(id) => id && choose(id)} keepMountedMode="display-none">
          <Tabs.List
            mb="lg"
            className={tabs.length > 5 ? classes.twoRows : undefined}
            style={{ "--columns": Math.ceil(tabs.length / 2) }}
          >
            {tabs.map((tab) => (
              <Tabs.Tab
                key={tab.id}
                value={tab.id}
                px={{ base: tabs.length > 3 ? 4 : "sm", xs: "sm" }}
                {...(edited.includes(tab) && { className: classes.edited, title: "Has unsaved changes" })}
              >
                {tab.label}
              </Tabs.Tab>
            ))}
          </Tabs.List>
          {tabs.map((tab) => (
            <Tabs.Panel key={tab.id} value={tab.id}>
              {/* Any other tab starts afresh, and so shows what is true when it is opened. */}
              {(tab.id === current || edited.includes(tab)) && (
                <Sections app={app} tab={tab} report={report} />
              )}
            </Tabs.Panel>
          ))}
        </Tabs>
      </ShownOnce>
      {edited.length > 0 && (
        <LeaveGuard
          title="Leave without saving?"
          consequence={`Your changes under ${edited.map(({ label }) => label).join(" and ")} will be lost.`}
          confirmLabel="Discard changes"
        />
      )}
    </SecretContext>
  );
}

interface SectionsProps {
  app: App;
  tab: Tab;
  report: (tab: Tab, form: string, unsaved: boolean) => void;
}

function Sections({ app, tab, report }: SectionsProps) {
  const reportHere = useCallback(
    (form: string, unsaved: boolean) => report(tab, form, unsaved),
    [tab, report],
  );
  return (
    <ReportUnsaved value={reportHere}>
      <Stack gap="lg">
        {tab.sections.map((Section, position) => (
          <Section key={position} app={app} />
        ))}
      </Stack>
    </ReportUnsaved>
  );
}
