import { Anchor, Text } from "@mantine/core";
import { Link } from "@tanstack/react-router";
import type { ReactNode } from "react";
import { $api, byId } from "@/api/client";
import type { Schemas, User } from "@/api/types";
import { ConfirmDialog } from "@/components/ConfirmDialog";
import { DataTable } from "@/components/DataTable";
import { Described } from "@/components/Described";
import { DialogButton } from "@/components/DialogButton";
import { Loaded } from "@/components/Loaded";
import { Section } from "@/components/Section";
import { Time } from "@/components/Time";
import { count } from "@/format/count";
import { useMe } from "@/session/context";

interface Method {
  id: string;
  name: string;
  kind?: string;
  detail: ReactNode;
  /** Absent if it cannot be removed alone. */
  remove?: () => Promise<unknown>;
}

export function MethodsSection({ person }: { person: User }) {
  const methods = $api.useQuery("get", "/api/users/{id}/methods", byId(person.id));
  const describe = useDescribe(person);
  const isMe = useMe().id === person.id;
  const lead = isMe && (
    <>
      Change your own under{" "}
      <Anchor component={Link} to="/account">
        Account
      </Anchor>
      .
    </>
  );
  return (
    <Section title="Ways in and second factors" lead={lead} wide>
      <Loaded query={methods}>
        {(has) => (
          <DataTable
            label="Ways in and second factors"
            rows={describe(has)}
            rowKey={(method) => method.id}
            columns={{
              Method: ({ name, kind }) => <Described name={name}>{kind}</Described>,
              Details: (method) => method.detail,
            }}
            actions={({ id, name, remove }) =>
              remove &&
              !isMe && (
                <DialogButton label="Remove" aria-label={`Remove ${name}`} variant="default" size="xs">
                  {(close) => (
                    <ConfirmDialog
                      title={`Remove ${name}?`}
                      consequence={consequence(has, id)}
                      confirmLabel="Remove"
                      onConfirm={remove}
                      onClose={close}
                    />
                  )}
                </DialogButton>
              )
            }
            empty={<Text size="sm">They have no way to sign in. Make them an invitation link.</Text>}
          />
        )}
      </Loaded>
    </Section>
  );
}

function consequence({ has_password, passkeys, identities }: Schemas["Methods"], id: string): string {
  const others = [...passkeys, ...identities.filter(({ enabled }) => enabled)].filter((one) => one.id !== id);
  const last = !has_password && others.length === 0 ? " They will have no way left to sign in." : "";
  return `It stops working at once.${last} Their sessions go on, so end those too if a device was lost.`;
}

function useDescribe({ id, source, password_change_required }: User) {
  const removeTotp = $api.useMutation("delete", "/api/users/{id}/totp");
  const removePasskey = $api.useMutation("delete", "/api/users/{id}/passkeys/{passkey}");
  const unlink = $api.useMutation("delete", "/api/users/{id}/identities/{identity}");
  const password =
    source === "directory" ? "The directory’s" : password_change_required ? "Temporary" : "Their own";

  return (has: Schemas["Methods"]): Method[] => [
    ...(has.has_password ? [{ id: "password", name: "Password", detail: password }] : []),
    ...(has.totp
      ? [
          {
            id: "totp",
            name: "Authenticator app",
            detail: `${count(has.recovery_codes_left, "recovery code")} left`,
            remove: () => removeTotp.mutateAsync(byId(id)),
          },
        ]
      : []),
    ...has.passkeys.map(({ id: passkey, name, last_used_at }) => ({
      id: passkey,
      name,
      kind: "Passkey",
      detail: last_used_at ? (
        <span>
          Used <Time at={last_used_at} />
        </span>
      ) : (
        "Never used"
      ),
      remove: () => removePasskey.mutateAsync({ params: { path: { id, passkey } } }),
    })),
    ...has.identities.map(({ id: identity, provider_label, account, required, enabled }) => ({
      id: identity,
      name: provider_label,
      kind: enabled ? "Linked account" : "Linked account, at a provider that is off",
      detail: required ? `${account}. They must sign in with it from time to time.` : account,
      remove: required ? undefined : () => unlink.mutateAsync({ params: { path: { id, identity } } }),
    })),
  ];
}
