import { Group, Text } from "@mantine/core";
import type { Schemas } from "@/api/types";
import { useHasRole } from "@/session/context";
import { roleNames } from "@/session/roles";
import { AddToGroupDialog } from "./AddToGroupDialog";
import { DialogButton } from "./DialogButton";
import { AppLink, PersonLink } from "./links";
import { RaiseRoleDialog } from "./RaiseRoleDialog";

interface Props {
  cure: Schemas["Cure"] | undefined;
  reason: string;
  appId: string;
  person?: { id: string; name: string };
  /** For a refusal that is not refreshed with the rest of the page. */
  onCured?: () => void;
}

/** The reasons whose cure is on the person's page, and those whose cure is in the app's settings. */
const OF_THE_ACCOUNT = ["disabled", "expired", "paused", "other_app"];
const OF_THE_APP = ["network", "second_factor", "damaged"];

/** Offers what would end a refusal: the change itself to a superadmin, and words and a link otherwise. */
export function CureButton({ cure, reason, appId, person, onCured }: Props) {
  const managesPeople = useHasRole("superadmin");
  if (!cure) return null;
  const { groups = [], min_role: role } = cure;

  if (managesPeople && person && (groups.length > 0 || role)) {
    return (
      <Group gap="xs">
        {groups.length > 0 && (
          <DialogButton label={addLabel(groups)} variant="default" size="xs">
            {(close) => (
              <AddToGroupDialog
                person={person}
                names={groups}
                appId={appId}
                onDone={onCured}
                onClose={close}
              />
            )}
          </DialogButton>
        )}
        {role && (
          <DialogButton label={`Raise to ${roleNames[role]}`} variant="default" size="xs">
            {(close) => (
              <RaiseRoleDialog person={person} role={role} appId={appId} onDone={onCured} onClose={close} />
            )}
          </DialogButton>
        )}
      </Group>
    );
  }
  // Not by the reason alone: a role that waits for a second factor is no fault of the app's.
  const ofTheApp = groups.length > 0 || role !== undefined || OF_THE_APP.includes(reason);
  return (
    <Text size="sm">
      {cure.message}{" "}
      {!managesPeople &&
        (groups.length > 0 || role || ["disabled", "expired"].includes(reason)) &&
        "Only a superadmin changes a person. "}
      {OF_THE_ACCOUNT.includes(reason) && managesPeople && person && (
        <PersonLink id={person.id}>Open their page</PersonLink>
      )}
      {ofTheApp && (
        <AppLink id={appId} tab="access" section={cure.rule === undefined ? "entry" : "rules"}>
          {cure.rule === undefined ? "See who may enter" : `See rule ${cure.rule + 1}`}
        </AppLink>
      )}
    </Text>
  );
}

/** A button cannot wrap, so it names only a group whose name fits a phone. */
function addLabel([first = "", ...others]: string[]): string {
  return others.length === 0 && first.length <= 16 ? `Add to ${first}` : "Add to a group";
}
