import { Text } from "@mantine/core";
import type { App } from "@/api/types";
import { EditForm } from "@/components/EditForm";
import type { FormValues } from "@/components/formValues";
import { Section } from "@/components/Section";
import { useToast } from "@/components/Toasts";
import { HostField, readHost } from "./HostField";
import { useUpdateApp } from "./useUpdateApp";

/** The same setting as under Upstream, which for programs also holds with no upstream. */
export function ProgramHostSection({ app }: { app: App }) {
  const update = useUpdateApp(app);
  const toast = useToast();
  const save = (values: FormValues) => update(readHost(values)).then(() => toast.done("Host name saved."));
  const field = <HostField app={app} description="For such a server, choose the upstream’s own." />;
  return (
    <Section
      title="Host name"
      lead="On loopback, a server made with an official MCP SDK refuses any host name but its own."
    >
      {app.flag_oauth_access ? (
        field
      ) : (
        <EditForm key={app.upstream_host} submitLabel="Save host name" onSubmit={save}>
          {field}
          {!app.upstream && (
            <Text size="sm" c="dimmed">
              After a change, copy your proxy’s configuration from the Connect tab again.
            </Text>
          )}
        </EditForm>
      )}
    </Section>
  );
}
