import { $api, byId } from "@/api/client";
import { Loaded } from "@/components/Loaded";
import { ProgramsTable } from "@/components/ProgramsTable";
import { Section } from "@/components/Section";
import { useToast } from "@/components/Toasts";

/** The programs that this person let into an app. With none, it takes no room. */
export function MyProgramsSection() {
  const programs = $api.useQuery("get", "/api/auth/programs");
  const disconnect = $api.useMutation("delete", "/api/auth/programs/{id}");
  const toast = useToast();
  if (programs.isPending || programs.data?.programs.length === 0) return null;
  return (
    <Section
      title="Connected programs"
      lead="Each can do whatever you can in one app. It ends after 30 days unused, or 90 days in all."
      wide
    >
      <Loaded query={programs}>
        {({ programs }) => (
          <ProgramsTable
            programs={programs}
            columns={{ App: (program) => program.app_name }}
            onDisconnect={({ id }) =>
              disconnect.mutateAsync(byId(id)).then(() => toast.done("Disconnected."))
            }
          />
        )}
      </Loaded>
    </Section>
  );
}
