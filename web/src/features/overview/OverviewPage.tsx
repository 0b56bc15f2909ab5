import { Page } from "@/components/Page";
import { ActivitySections } from "./ActivitySections";
import { AttentionSection } from "./AttentionSection";

export function OverviewPage() {
  return (
    <Page title="Overview">
      <AttentionSection />
      <ActivitySections />
    </Page>
  );
}
