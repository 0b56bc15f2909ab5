import { NativeSelect, Text } from "@mantine/core";
import type { ComponentProps, ReactNode } from "react";
import { useState } from "react";
import { $api, byId } from "@/api/client";
import type { Role, Schemas, User } from "@/api/types";
import { BulkDialog } from "@/components/BulkDialog";
import type { FormValues } from "@/components/formValues";
import { type RowAction, RowMenu } from "@/components/RowMenu";
import { useGroups } from "@/components/useGroups";
import type { Selection } from "@/components/useSelection";
import { count } from "@/format/count";
import { ROLES, roleOptions } from "@/session/roles";
import { abilities } from "./AccessFields";
import { ExpiryField } from "./ExpiryField";
import { endOf } from "./expiry";

type Send = ComponentProps<typeof BulkDialog>["send"];
type Change = Omit<Schemas["BulkRequest"], "ids">;

export function BulkActions({ selection }: { selection: Selection<User> }) {
  const change = $api.useMutation("post", "/api/users/bulk");
  const members = $api.useMutation("post", "/api/groups/{id}/members");
  const groups = useGroups() ?? [];
  const people = selection.chosen;
  const theirGroups = groups.filter(({ name }) => people.some((person) => person.groups.includes(name)));

  const action = (
    label: string,
    content: ReactNode,
    send: Send,
    more: Partial<RowAction> = {},
  ): RowAction => ({
    label,
    ...more,
    dialog: (close) => (
      <BulkDialog
        title={`${label}: ${count(people.length, "person", "people")}`}
        people={people}
        submitLabel={label}
        danger={more.danger}
        send={send}
        onDone={selection.clear}
        onClose={close}
      >
        {typeof content === "string" ? <Text size="sm">{content}</Text> : content}
      </BulkDialog>
    ),
  });
  const each =
    (read: (values: FormValues) => Change): Send =>
    (ids, values) =>
      change.mutateAsync({ body: { ids, ...read(values) } });
  const inGroup =
    (list: "add" | "remove"): Send =>
    (ids, values) =>
      members.mutateAsync({ ...byId(values.text("group")), body: { [list]: ids } });

  return (
    <RowMenu
      name="those selected"
      labelled
      disabled={people.length === 0}
      actions={[
        action("Add to a group", <GroupChoice groups={groups} />, inGroup("add"), {
          hidden: groups.length === 0,
        }),
        action("Remove from a group", <GroupChoice groups={theirGroups} />, inGroup("remove"), {
          hidden: theirGroups.length === 0,
        }),
        action(
          "Change role",
          <RoleChoice />,
          each((values) => ({ action: "set_role", role: values.oneOf("role", ROLES) })),
        ),
        action(
          "Set last day",
          <>
            <ExpiryField />
            <Text size="sm">With no date, they never expire.</Text>
          </>,
          each((values) => ({ action: "set_expiry", expires_at: endOf(values.text("expires_at")) })),
        ),
        action(
          "Unlock",
          "Their wrong passwords and codes are forgotten.",
          each(() => ({ action: "unlock" })),
          { hidden: !people.some(({ locked }) => locked) },
        ),
        action(
          "End sessions",
          "They are signed out everywhere. Their API keys keep working.",
          each(() => ({ action: "sign_out" })),
        ),
        action(
          "Enable",
          "They can sign in again, and their API keys work again.",
          each(() => ({ action: "enable" })),
          { hidden: people.every(({ active }) => active) },
        ),
        action(
          "Disable",
          "They are signed out, and their API keys are refused until they are enabled.",
          each(() => ({ action: "disable" })),
          { hidden: !people.some(({ active }) => active) },
        ),
        action(
          "Delete",
          "Their accounts, sessions and API keys go for good; the audit log keeps what they did. Anyone whom the directory or a provider still lets in comes back with a new account, so disable those.",
          each(() => ({ action: "delete" })),
          { danger: true },
        ),
      ]}
    />
  );
}

/** Starts with none, so that Enter alone changes nobody's role. */
function RoleChoice() {
  const [role, setRole] = useState<Role>();
  return (
    <NativeSelect
      name="role"
      label="Role"
      required
      description={role && abilities[role]}
      data={[{ value: "", label: "Choose one" }, ...roleOptions]}
      onChange={({ currentTarget: { value } }) => setRole(ROLES.find((one) => one === value))}
    />
  );
}

function GroupChoice({ groups }: { groups: Schemas["Group"][] }) {
  const options = groups.map(({ id, name }) => ({ value: id, label: name }));
  return (
    <NativeSelect
      name="group"
      label="Group"
      required
      data={[{ value: "", label: "Choose one" }, ...options]}
    />
  );
}
