import type { ReactNode } from "react";
import { $api } from "@/api/client";
import { GuardEdits } from "@/components/EditForm";
import { InstallationNameField } from "@/components/InstallationNameField";
import { Loaded } from "@/components/Loaded";
import { TextField } from "@/components/TextField";
import { THEMES, ThemeField } from "@/components/ThemeField";
import { ProgramSettings } from "./ProgramSettings";
import { SettingsSection } from "./SettingsSection";
import { SignInSettings } from "./SignInSettings";

/** `children` appear together with these sections, so that a link to one is not pushed down the page by them. */
export function GeneralSettings({ children }: { children: ReactNode }) {
  const settings = $api.useQuery("get", "/api/settings");
  return (
    <Loaded query={settings}>
      {(settings) => (
        <GuardEdits>
          <SettingsSection
            title="Appearance"
            lead="What people see when they sign in."
            read={(values) => ({ name: values.text("name"), theme: values.oneOf("theme", THEMES) })}
          >
            <InstallationNameField defaultValue={settings.name} />
            <ThemeField defaultValue={settings.theme} />
          </SettingsSection>
          <SettingsSection
            title="Passwords"
            lead="Common and easily guessed passwords are refused at any length."
            read={(values) => ({ min_password_length: values.number("min_password_length") })}
          >
            <TextField
              name="min_password_length"
              label="Minimum password length"
              description="From 8 to 128. It applies when a password is next chosen."
              type="number"
              min={8}
              max={128}
              required
              defaultValue={settings.min_password_length}
            />
          </SettingsSection>
          <SettingsSection
            title="Audit log"
            lead="Older events are deleted for good."
            read={(values) => ({ audit_retention_days: values.number("audit_retention_days") })}
          >
            <TextField
              name="audit_retention_days"
              label="Days to keep events"
              description="0 keeps them for ever."
              type="number"
              min={0}
              max={36500}
              required
              defaultValue={settings.audit_retention_days}
            />
          </SettingsSection>
          <SignInSettings settings={settings} />
          <ProgramSettings settings={settings} />
          {children}
        </GuardEdits>
      )}
    </Loaded>
  );
}
