import { Badge } from "@mantine/core";
import type { ReactNode } from "react";
import { $api } from "@/api/client";
import type { Schemas } from "@/api/types";
import { DataTable } from "@/components/DataTable";
import { Described } from "@/components/Described";
import { Time } from "@/components/Time";
import { KeyReach } from "./KeyReach";

type Key = Schemas["Key"];

interface Props {
  keys: Key[];
  actions: (key: Key) => ReactNode;
  empty: ReactNode;
  /** Their owner is shut out, so none of them works. */
  stopped?: boolean;
}

export function KeysTable({ keys, actions, empty, stopped }: Props) {
  const factorMatters = $api.useQuery("get", "/api/auth/methods").data?.apps_need_factor ?? false;
  return (
    <DataTable
      label="API keys"
      rows={keys}
      rowKey={(key) => key.id}
      columns={{
        Key: (key) => (
          <Described name={key.name}>
            <code>{key.prefix}…</code>
            {key.device && (
              <Badge ml="xs" title="A device got it by a code. It ends when your password changes.">
                Device
              </Badge>
            )}
          </Described>
        ),
        Status: (key) => status(key, stopped),
        Access: (key) => <KeyReach apiKey={key} factorMatters={factorMatters} />,
        Created: (key) => <Time at={key.created_at} />,
        "Last used": (key) => <Time at={key.last_used_at} />,
        Expires: (key) => <Time at={key.expires_at} />,
      }}
      actions={actions}
      empty={empty}
    />
  );
}

function status(key: Key, stopped?: boolean) {
  if (key.expires_at && Date.parse(key.expires_at) <= Date.now())
    return <Badge color="yellow">Expired</Badge>;
  if (key.disabled) return <Badge color="red">Disabled</Badge>;
  return stopped ? <Badge color="gray">Stopped with the account</Badge> : <Badge color="green">Active</Badge>;
}
