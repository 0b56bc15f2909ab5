import { Text } from "@mantine/core";
import type { App } from "@/api/types";
import { EditForm } from "@/components/EditForm";
import type { FormValues } from "@/components/formValues";
import { LinesField } from "@/components/LinesField";
import { Section } from "@/components/Section";
import { useToast } from "@/components/Toasts";
import { AudienceFields, readAudience } from "./AudienceFields";
import { ConditionFields, readConditions } from "./ConditionFields";
import { useUpdateApp } from "./useUpdateApp";

function lead(app: App): string {
  if (!app.oidc) return "Public paths need no sign-in. For everything else, people must meet all of this.";
  const gateOnly = " Public paths, and the rest of this tab, apply only behind the gate.";
  return `To sign in to the app, people must meet all of this.${app.url ? gateOnly : ""}`;
}

export function AccessSection({ app }: { app: App }) {
  const update = useUpdateApp(app);
  const toast = useToast();

  async function save(values: FormValues) {
    await update({
      ...readAudience(values),
      ...readConditions(values),
      public_paths: app.url ? values.list("public_paths", "\n") : undefined,
    });
    toast.done("Access saved.");
  }

  return (
    <Section title="Requirements" anchor="entry" lead={lead(app)}>
      {/* Keyed so that it never saves stale values over a change made elsewhere. */}
      <EditForm
        key={JSON.stringify([app.min_role, app.groups, app.networks, app.second_factor, app.public_paths])}
        submitLabel="Save access"
        onSubmit={save}
      >
        <AudienceFields current={app} client={app.oidc !== undefined} />
        <ConditionFields current={app} />
        {app.url && (
          <LinesField
            name="public_paths"
            label="Public paths"
            description="One on each line: /health is that path alone, /static/* is all beneath it."
            lines={app.public_paths}
          />
        )}
        {app.flag_public_paths.length > 0 && (
          <Text size="sm" c="dimmed">
            Also public, by <code>--public-path</code>: {app.flag_public_paths.join(", ")}
          </Text>
        )}
      </EditForm>
    </Section>
  );
}
