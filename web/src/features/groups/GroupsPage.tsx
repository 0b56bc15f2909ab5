import { IconTags } from "@tabler/icons-react";
import { $api } from "@/api/client";
import type { Schemas } from "@/api/types";
import { DataTable } from "@/components/DataTable";
import { Described } from "@/components/Described";
import { Empty } from "@/components/Empty";
import { Loaded } from "@/components/Loaded";
import { Page } from "@/components/Page";
import { Time } from "@/components/Time";
import { count } from "@/format/count";
import { useHasRole } from "@/session/context";
import { useSourceName } from "@/session/sources";
import { GroupActions } from "./GroupActions";

function origin({ source, sources = [] }: Schemas["Group"], sourceName: (source: string) => string): string {
  const others = sources.filter((one) => one !== source).map(sourceName);
  const made = source === "local" ? "Made here" : `From ${sourceName(source)}`;
  if (others.length > 0) return `${made}, also filled by ${new Intl.ListFormat("en").format(others)}`;
  return source === "local" ? "" : made;
}

export function GroupsPage() {
  const groups = $api.useQuery("get", "/api/groups");
  const mayEdit = useHasRole("superadmin");
  const sourceName = useSourceName();
  const anyFilled = groups.data?.groups.some((group) => group.sources?.length);
  return (
    <Page
      title="Groups"
      lead={`An app, or a part of one, can be kept for certain groups.${anyFilled ? " The directory and providers find a group by its name, so one that they fill cannot be renamed here." : ""}`}
    >
      <Loaded query={groups}>
        {({ groups }) => (
          <DataTable
            label="Groups"
            rows={groups}
            rowKey={(group) => group.id}
            columns={{
              Group: (group) => <Described name={group.name}>{origin(group, sourceName)}</Described>,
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
