import type { ReactNode } from "react";
import { $api } from "@/api/client";
import type { Schemas } from "@/api/types";
import { EditForm } from "@/components/EditForm";
import type { FormValues } from "@/components/formValues";
import { Section } from "@/components/Section";
import { useToast } from "@/components/Toasts";

interface Props {
  title: string;
  lead: string;
  /** Picks this section's settings out of its form. */
  read: (values: FormValues) => Schemas["UpdateSettingsRequest"];
  children: ReactNode;
}

export function SettingsSection({ title, lead, read, children }: Props) {
  const update = $api.useMutation("put", "/api/settings");
  const toast = useToast();
  return (
    <Section anchor={title.toLowerCase().replaceAll(" ", "-")} title={title} lead={lead}>
      <EditForm
        submitLabel="Save"
        onSubmit={(values) =>
          update.mutateAsync({ body: read(values) }).then(() => toast.done("Settings saved."))
        }
      >
        {children}
      </EditForm>
    </Section>
  );
}
