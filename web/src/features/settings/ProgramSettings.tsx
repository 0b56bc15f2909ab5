import type { Schemas } from "@/api/types";
import { LinesField } from "@/components/LinesField";
import { SettingsSection } from "./SettingsSection";

export function ProgramSettings({ settings }: { settings: Schemas["Settings"] }) {
  const hosts = settings.program_redirect_hosts ?? [];
  return (
    <SettingsSection
      title="Programs"
      lead="An MCP client registers itself, and says where its access should be sent once someone allows it. One that is connected already meets a new limit when it next renews its token."
      read={(values) => ({ program_redirect_hosts: values.list("program_redirect_hosts", /[\s,]+/) })}
    >
      <LinesField
        key={hosts.join()}
        name="program_redirect_hosts"
        label="Allowed redirect hosts (optional)"
        description="One on each line: a host name, localhost for people’s own computers, or a scheme such as cursor: with its colon. Leave it empty to allow any."
        lines={hosts}
      />
    </SettingsSection>
  );
}
