import { Anchor } from "@mantine/core";
import { IconTags } from "@tabler/icons-react";
import { Link } from "@tanstack/react-router";
import { $api } from "@/api/client";
import { DataTable } from "@/components/DataTable";
import { Described } from "@/components/Described";
import { Empty } from "@/components/Empty";
import { Loaded } from "@/components/Loaded";
import { Page } from "@/components/Page";
import { Time } from "@/components/Time";
import { count } from "@/format/count";
import { useHasRole } from "@/session/context";
import { useSourceName } from "@/session/sources";
import { AddGroup } from "./AddGroup";
import { GroupActions } from "./GroupActions";
import { origin } from "./origin";

export function GroupsPage() {
  const groups = $api.useQuery("get", "/api/groups");
  const mayEdit = useHasRole("superadmin");
  const sourceName = useSourceName();
  const anyFilled = groups.data?.groups.some((group) => group.sources?.length);
  return (
    <Page
      title="Groups"
      actions={mayEdit && <AddGroup />}
      lead={`An app, or a part of one, can be kept for certain groups.${anyFilled ? " The directory and providers find a group by its name, so one that they fill cannot be renamed here." : ""}`}
    >
      <Loaded query={groups}>
        {({ groups }) => (
          <DataTable
            label="Groups"
            rows={groups}
            rowKey={(group) => group.id}
            columns={{
              Group: (group) => (
                <Described
                  name={
                    <Anchor
                      renderRoot={(props) => <Link to="/groups/$id" params={{ id: group.id }} {...props} />}
                    >
                      {group.name}
                    </Anchor>
                  }
                >
                  {origin(group, sourceName)}
                </Described>
              ),
              Members: (group) => count(group.member_count, "person", "people"),
              Created: (group) => <Time at={group.created_at} />,
              By: (group) => group.created_by,
            }}
            actions={mayEdit ? (group) => <GroupActions group={group} /> : undefined}
            empty={
              <Empty icon={IconTags} title="No groups yet">
                {mayEdit ? "Add one, and then put people in it." : "A superadmin can add one."}
              </Empty>
            }
          />
        )}
      </Loaded>
    </Page>
  );
}
