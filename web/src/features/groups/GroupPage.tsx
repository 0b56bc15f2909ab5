import { Text } from "@mantine/core";
import { useNavigate, useParams } from "@tanstack/react-router";
import { $api, byId } from "@/api/client";
import type { Schemas } from "@/api/types";
import { DataTable } from "@/components/DataTable";
import { Described } from "@/components/Described";
import { Loaded } from "@/components/Loaded";
import { AppLink } from "@/components/links";
import { Page } from "@/components/Page";
import { Section } from "@/components/Section";
import { count } from "@/format/count";
import { useHasRole } from "@/session/context";
import { useSourceName } from "@/session/sources";
import { GroupActions } from "./GroupActions";
import { MembersSection } from "./MembersSection";
import { origin } from "./origin";

export function GroupPage() {
  const { id } = useParams({ from: "/groups/$id" });
  const detail = $api.useQuery("get", "/api/groups/{id}", byId(id));
  const mayEdit = useHasRole("superadmin");
  const sourceName = useSourceName();
  const navigate = useNavigate();
  const group = detail.data?.group;
  return (
    <Page
      key={id}
      title={group?.name ?? "Group"}
      lead={
        group && [count(group.member_count, "member"), origin(group, sourceName)].filter(Boolean).join(" · ")
      }
      actions={
        group &&
        mayEdit && <GroupActions group={group} onDeleted={() => navigate({ to: "/groups", replace: true })} />
      }
    >
      <Loaded query={detail}>
        {({ group, apps }) => (
          <>
            <OpensSection apps={apps} />
            {mayEdit ? (
              <MembersSection group={group} />
            ) : (
              <Text c="dimmed" size="sm">
                Only a superadmin sees and changes its members.
              </Text>
            )}
          </>
        )}
      </Loaded>
    </Page>
  );
}

function OpensSection({ apps }: { apps: Schemas["GroupApp"][] }) {
  return (
    <Section
      title="What it opens"
      lead="A member also needs the role that the app or the rule asks for."
      wide
    >
      <DataTable
        label="What it opens"
        rows={apps}
        rowKey={(app) => app.id}
        columns={{
          App: ({ id, name }) => <Described name={<AppLink id={id}>{name}</AppLink>} />,
          Opens: ({ entry, paths }) => [...(entry ? ["The app"] : []), ...paths].join(", "),
        }}
        empty={<Text size="sm">No app asks for this group yet. Choose it on an app’s page.</Text>}
      />
    </Section>
  );
}
