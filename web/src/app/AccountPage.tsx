import { Alert } from "@mantine/core";
import { $api } from "@/api/client";
import { Loaded } from "@/components/Loaded";
import { Page } from "@/components/Page";
import { PictureSection } from "@/features/account/PictureSection";
import { ProfileSection } from "@/features/account/ProfileSection";
import { SessionsSection } from "@/features/account/SessionsSection";
import { SignInsSection } from "@/features/account/SignInsSection";
import { AuthenticatorSection } from "@/features/factors/AuthenticatorSection";
import { PasskeysSection } from "@/features/factors/PasskeysSection";
import { PasswordSection } from "@/features/password/PasswordSection";
import { MyProgramsSection } from "@/features/programs/MyProgramsSection";
import { LinkedAccountsSection } from "@/features/providers/LinkedAccountsSection";
import { ProviderFailure } from "@/features/sign-in/ProviderFailure";
import { useArrivalParams } from "@/features/sign-in/useArrivalParams";
import { useMe } from "@/session/context";

export function AccountPage() {
  const methods = $api.useQuery("get", "/api/auth/methods");
  const arrival = useArrivalParams();
  const justLinked = methods.data?.identities.find(({ provider }) => provider === arrival.get("linked"));
  return (
    <Page title="Account" lead={`Signed in as ${useMe().username}.`}>
      <ProviderFailure arrival={arrival} />
      {justLinked && <Alert color="green">You can now sign in with {justLinked.provider_label}.</Alert>}
      <ProfileSection />
      <PictureSection />
      <PasswordSection />
      <Loaded query={methods}>
        {(methods) => (
          <>
            <PasskeysSection passkeys={methods.passkeys} />
            <AuthenticatorSection methods={methods} />
            <LinkedAccountsSection identities={methods.identities} />
          </>
        )}
      </Loaded>
      <SessionsSection />
      <SignInsSection />
      <MyProgramsSection />
    </Page>
  );
}
