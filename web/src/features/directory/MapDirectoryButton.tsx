import { Badge, Box } from "@mantine/core";
import { $api, byId } from "@/api/client";
import { ConfirmButton } from "@/components/ConfirmButton";

/** Cures a clash of names, by letting the directory's group fill the one here. */
export function MapDirectoryButton({ groupId }: { groupId: string }) {
  const groups = $api.useQuery("get", "/api/groups");
  const map = $api.useMutation("put", "/api/groups/{id}/sources");
  const group = groups.data?.groups.find(({ id }) => id === groupId);

  async function confirm() {
    // The list is replaced whole, so it must not be the one that this page was opened with.
    const { data } = await groups.refetch({ throwOnError: true });
    const others = data?.groups.find(({ id }) => id === groupId)?.sources ?? [];
    await map.mutateAsync({ ...byId(groupId), body: { sources: [...others, "directory"] } });
  }

  if (!group) return null;
  return (
    <Box mt="xs">
      {group.sources?.includes("directory") ? (
        <Badge color="green">Mapped: the next sync fills it</Badge>
      ) : (
        <ConfirmButton
          label="Map this group"
          variant="default"
          title={`Let the directory fill ${group.name}?`}
          consequence={`From the next sync, everyone in the directory’s group of that name is in ${group.name} here, and gets into whatever it opens. So does anyone who can name or fill a group there. Its present members stay.`}
          confirmLabel="Map group"
          onConfirm={confirm}
        />
      )}
    </Box>
  );
}
