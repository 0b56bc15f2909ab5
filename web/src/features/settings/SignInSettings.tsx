import { Checkbox, NativeSelect } from "@mantine/core";
import type { Schemas } from "@/api/types";
import { ROLES } from "@/session/roles";
import { SettingsSection } from "./SettingsSection";

const requirements = [
  { value: "nobody", label: "Nobody" },
  { value: "superadmin", label: "Superadmins" },
  { value: "admin", label: "Admins and above" },
  { value: "user", label: "Users and above" },
  { value: "readonly", label: "Everyone" },
];

export function SignInSettings({ settings }: { settings: Schemas["Settings"] }) {
  return (
    <SettingsSection
      title="Signing in"
      lead="API keys used by scripts keep working whatever you choose here."
      read={(values) => ({
        second_factor_from: values.oneOf("second_factor_from", ["nobody", ...ROLES]),
        key_login: values.checked("key_login"),
        hide_password_form: values.checked("hide_password_form"),
      })}
    >
      <NativeSelect
        name="second_factor_from"
        label="Require a second factor of"
        description="They set up an authenticator app or a passkey at their next sign-in."
        data={requirements}
        defaultValue={settings.second_factor_from}
      />
      <Checkbox
        name="key_login"
        label="Let people sign in with an API key"
        defaultChecked={settings.key_login}
      />
      <Checkbox
        name="hide_password_form"
        label="Keep the password form behind a link"
        description="For a team that signs in through a provider. It applies while one is on, and passwords still work."
        defaultChecked={settings.hide_password_form}
      />
    </SettingsSection>
  );
}
