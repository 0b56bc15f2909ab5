import { Alert, Checkbox, Stack, Text } from "@mantine/core";
import { $api, byId } from "@/api/client";
import type { Schemas } from "@/api/types";
import { Dialog } from "@/components/Dialog";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { Loaded } from "@/components/Loaded";
import { useOptions } from "@/session/context";

export function SourcesDialog({ group, onClose }: { group: Schemas["Group"]; onClose: () => void }) {
  const list = $api.useQuery("get", "/api/providers");
  const map = $api.useMutation("put", "/api/groups/{id}/sources");
  const { directory } = useOptions();
  const mapped = group.sources ?? [];
  const save = (values: FormValues) =>
    map.mutateAsync({ ...byId(group.id), body: { sources: values.all("source") } }).then(onClose);

  /** A source that is mapped is listed even while it gives no groups, so that saving does not drop it unseen. */
  const choice = (source: string, label: string, givesGroups: boolean) =>
    (givesGroups || mapped.includes(source)) && (
      <Checkbox
        key={source}
        name="source"
        value={source}
        label={label}
        description={givesGroups ? undefined : "It gives no groups at present."}
        defaultChecked={mapped.includes(source)}
      />
    );

  return (
    <Dialog title={`Who fills ${group.name}?`} onClose={onClose}>
      <Loaded query={list}>
        {({ providers }) => {
          const choices = [
            choice("directory", "The directory", directory),
            ...providers.map(({ name, label, groups_claim }) =>
              choice(`oauth_${name}`, label, groups_claim !== ""),
            ),
          ];
          if (!choices.some(Boolean)) {
            return (
              <Text size="sm">
                Nothing can yet. Under Settings, set up a directory or have a provider give groups.
              </Text>
            );
          }
          return (
            <Form submitLabel="Save" onCancel={onClose} onSubmit={save}>
              <Text size="sm">
                People in a group called <b>{group.name}</b> at a ticked source join this one, at the next
                sync or sign-in. Untick a source, and the members that it gave leave at once.
              </Text>
              <Stack gap="xs">{choices}</Stack>
              <Alert color="yellow" role="note">
                Whoever can create or rename a group there can get into this one, and into every app that it
                opens.
              </Alert>
            </Form>
          );
        }}
      </Loaded>
    </Dialog>
  );
}
