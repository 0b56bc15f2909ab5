import { List, Radio, Stack, Text } from "@mantine/core";
import { useState } from "react";
import { $api, api, byId } from "@/api/client";
import { ApiError } from "@/api/errors";
import type { Schemas } from "@/api/types";
import { Dialog } from "./Dialog";
import { Form } from "./Form";
import { Loaded } from "./Loaded";
import { useToast } from "./Toasts";
import { sameName } from "./useGroups";

interface Props {
  person: { id: string; name: string };
  /** The groups that would do. */
  names: string[];
  /** The app that refused them. */
  appId: string;
  onDone?: () => void;
  onClose: () => void;
}

/** Confirms a membership that cures a refusal, saying what else comes with it. */
export function AddToGroupDialog({ person, names, appId, onDone, onClose }: Props) {
  const [name = "", setName] = useState(names[0]);
  const groups = $api.useQuery("get", "/api/groups");
  const change = $api.useMutation("post", "/api/groups/{id}/members");
  const toast = useToast();

  async function add(existing?: Schemas["Group"]) {
    // An app goes on naming a group that was deleted.
    const group = existing ?? (await api.POST("/api/groups", { body: { name } })).data;
    if (!group) return;
    const { failures } = await change.mutateAsync({ ...byId(group.id), body: { add: [person.id] } });
    if (failures[0]) throw new ApiError(failures[0].error, failures[0].message);
    toast.done(`${person.name} is now in ${name}.`);
    onDone?.();
    onClose();
  }

  return (
    <Dialog title={`Add ${person.name} to ${names.length > 1 ? "a group" : name}?`} onClose={onClose}>
      <Loaded query={groups}>
        {({ groups }) => {
          const group = groups.find((one) => sameName(one.name, name));
          return (
            <Form submitLabel="Add to group" onCancel={onClose} onSubmit={() => add(group)}>
              {names.length > 1 && (
                <Radio.Group label="Any one of these will do" value={name} onChange={setName}>
                  <Stack mt="xs" gap="xs">
                    {names.map((one) => (
                      <Radio key={one} value={one} label={one} />
                    ))}
                  </Stack>
                </Radio.Group>
              )}
              {group ? (
                <AlsoOpens id={group.id} appId={appId} />
              ) : (
                <Text size="sm">
                  There is no group {name}. This makes it, and it counts in every app that names it.
                </Text>
              )}
            </Form>
          );
        }}
      </Loaded>
    </Dialog>
  );
}

function AlsoOpens({ id, appId }: { id: string; appId: string }) {
  const detail = $api.useQuery("get", "/api/groups/{id}", byId(id));
  return (
    <Loaded query={detail}>
      {({ group, apps }) => (
        <Stack gap={4}>
          <Text size="sm">
            {apps.some((app) => app.id !== appId)
              ? `The group ${group.name} opens more than this app:`
              : `The group ${group.name} opens only this:`}
          </Text>
          <List size="sm">
            {apps.map(({ id, name, entry, paths }) => (
              <List.Item key={id}>
                {name}
                {paths.length > 0 && `, ${entry ? "with" : "only"} ${paths.join(" and ")}`}
              </List.Item>
            ))}
          </List>
          <Text size="sm" c="dimmed">
            Apps are told of a person’s groups, and may give rights of their own for it.
          </Text>
        </Stack>
      )}
    </Loaded>
  );
}
