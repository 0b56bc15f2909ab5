import { IconTags } from "@tabler/icons-react";
import { $api } from "@/api/client";
import { DataTable } from "@/components/DataTable";
import { Described } from "@/components/Described";
import { Empty } from "@/components/Empty";
import { Loaded } from "@/components/Loaded";
import { Page } from "@/components/Page";
import { Time } from "@/components/Time";
import { count } from "@/format/count";
import { useHasRole } from "@/session/context";
import { GroupActions } from "./GroupActions";

export function GroupsPage() {
  const groups = $api.useQuery("get", "/api/groups");
  const mayEdit = useHasRole("superadmin");
  return (
    <Page title="Groups" lead="An app, or a part of one, can be kept for certain groups.">
      <Loaded query={groups}>
        {({ groups }) => (
          <DataTable
            label="Groups"
            rows={groups}
            rowKey={(group) => group.id}
            columns={{
              Group: (group) => <Described name={group.name} />,
              Members: (group) => count(group.member_count, "person", "people"),
              Created: (group) => <Time at={group.created_at} />,
              By: (group) => group.created_by,
            }}
            actions={mayEdit ? (group) => <GroupActions group={group} /> : undefined}
            empty={
              <Empty icon={IconTags} title="No groups yet">
                A group is made the first time that a person is put in it.
              </Empty>
            }
          />
        )}
      </Loaded>
    </Page>
  );
}
