import { Page } from "@/components/Page";
import { PublicUrlWarning } from "@/features/apps/PublicUrlWarning";
import { DirectorySection } from "@/features/directory/DirectorySection";
import { DirectoryWarning } from "@/features/directory/DirectoryWarning";
import { EmailSection } from "@/features/email/EmailSection";
import { ProvidersSection } from "@/features/providers/ProvidersSection";
import { GeneralSettings } from "@/features/settings/GeneralSettings";

export function SettingsPage() {
  return (
    <Page title="Settings" lead="These hold for everyone.">
      <PublicUrlWarning />
      <DirectoryWarning />
      <GeneralSettings>
        <DirectorySection />
      </GeneralSettings>
      <ProvidersSection />
      <EmailSection />
    </Page>
  );
}
