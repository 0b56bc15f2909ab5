import { $api, byCursor, byId } from "@/api/client";
import type { App } from "@/api/types";
import { Loaded } from "@/components/Loaded";
import { LoadMore } from "@/components/LoadMore";
import { PersonLink } from "@/components/links";
import { ProgramsTable } from "@/components/ProgramsTable";
import { Section } from "@/components/Section";
import { useToast } from "@/components/Toasts";

/** With none, it takes no room. Any that there are show even while access for programs is off. */
export function ConnectedProgramsSection({ app }: { app: App }) {
  const programs = $api.useInfiniteQuery("get", "/api/apps/{id}/programs", byId(app.id), byCursor);
  const remove = $api.useMutation("delete", "/api/apps/{id}/programs/{program}");
  const toast = useToast();

  async function disconnect({ id }: { id: string }) {
    await remove.mutateAsync({ params: { path: { id: app.id, program: id } } });
    toast.done("Disconnected.");
  }

  if (programs.isPending || programs.data?.pages[0]?.programs.length === 0) return null;
  return (
    <Section title="Connected programs" lead="Each acts as the person who allowed it." wide>
      <Loaded query={programs}>
        {({ pages }) => (
          <ProgramsTable
            programs={pages.flatMap((page) => page.programs)}
            columns={{
              Person: (program) => <PersonLink id={program.user_id}>{program.username}</PersonLink>,
            }}
            onDisconnect={disconnect}
          />
        )}
      </Loaded>
      <LoadMore query={programs} />
    </Section>
  );
}
