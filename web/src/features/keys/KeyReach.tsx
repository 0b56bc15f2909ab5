import { Badge, Group } from "@mantine/core";
import { $api } from "@/api/client";
import type { Schemas } from "@/api/types";
import { AppLink } from "@/components/links";
import { useApps } from "@/components/useApps";
import { count } from "@/format/count";
import { useHasRole } from "@/session/context";

/** Which apps a key opens, and what else sets it apart. */
export function KeyReach({ apiKey, factorMatters }: { apiKey: Schemas["Key"]; factorMatters: boolean }) {
  return (
    <Group gap={4}>
      {apiKey.app_ids.length > 0 ? <AppNames ids={apiKey.app_ids} /> : <Badge color="gray">All apps</Badge>}
      {apiKey.read_only && <Badge color="gray">Read-only</Badge>}
      {apiKey.manage && <Badge color="gray">Manages</Badge>}
      {factorMatters && !apiKey.second_factor && <Badge color="gray">No second factor</Badge>}
    </Group>
  );
}

function AppNames({ ids }: { ids: string[] }) {
  const listsApps = useHasRole("admin");
  const every = useApps();
  const own = $api.useQuery("get", "/api/auth/apps", {}, { enabled: !listsApps }).data?.apps;
  const apps = every ?? own;
  if (!apps) return <Badge color="gray">{count(ids.length, "app")}</Badge>;
  const named = apps.filter(({ id }) => ids.includes(id));
  const others = ids.length - named.length;
  return (
    <>
      {named.map(({ id, name }) => (
        <Badge key={id}>
          <AppLink id={id}>{name}</AppLink>
        </Badge>
      ))}
      {others > 0 && (
        <Badge color="gray">
          {listsApps ? count(others, "deleted app") : `${count(others, "app")} closed to you`}
        </Badge>
      )}
    </>
  );
}
