import { Page } from "@/components/Page";
import { PictureSection } from "@/features/account/PictureSection";
import { ProfileSection } from "@/features/account/ProfileSection";
import { SessionsSection } from "@/features/account/SessionsSection";
import { PasswordSection } from "@/features/password/PasswordSection";
import { useMe } from "@/session/context";

export function AccountPage() {
  return (
    <Page title="Account" lead={`Signed in as ${useMe().username}.`}>
      <ProfileSection />
      <PictureSection />
      <PasswordSection />
      <SessionsSection />
    </Page>
  );
}
