import { Text } from "@mantine/core";
import { $api, byId } from "@/api/client";
import type { App, Role, User } from "@/api/types";
import { atLeast, ROLES, roleNames } from "@/session/roles";
import { Dialog } from "./Dialog";
import { Form } from "./Form";
import { Loaded } from "./Loaded";
import { useToast } from "./Toasts";

interface Props {
  person: { id: string; name: string };
  role: Role;
  /** The app that refused them. */
  appId: string;
  onDone?: () => void;
  onClose: () => void;
}

const powers: Record<Role, string> = {
  readonly: "They will be able to look at every app that admits them.",
  user: "They will be able to change things in every app that admits them, and not only look.",
  admin: "They will also manage every app and who may enter it, and read the audit log.",
  superadmin: "They will also manage every app, person and setting, your own account included.",
};

/** Confirms a promotion that cures a refusal, saying what else comes with it. */
export function RaiseRoleDialog({ person, role, appId, onDone, onClose }: Props) {
  const user = $api.useQuery("get", "/api/users/{id}", byId(person.id));
  const apps = $api.useQuery("get", "/api/apps");
  const factorFrom = $api.useQuery("get", "/api/settings").data?.second_factor_from;
  const update = $api.useMutation("put", "/api/users/{id}");
  const toast = useToast();
  const needsFactor = ROLES.some((one) => one === factorFrom && atLeast(role, one));
  const waits = needsFactor && user.data && !user.data.service && !user.data.has_second_factor;

  async function raise() {
    await update.mutateAsync({ ...byId(person.id), body: { role } });
    toast.done(
      `${person.name} has the role ${roleNames[role]}${waits ? " once they set up a second factor" : ""}.`,
    );
    onDone?.();
    onClose();
  }

  return (
    <Dialog title={`Raise ${person.name} to ${roleNames[role]}?`} onClose={onClose}>
      <Loaded query={user}>
        {(user) =>
          atLeast(user.role, role) && !update.isPending ? (
            // Saving would lower a role that has been raised further since.
            <Text size="sm">They already have the role {roleNames[user.role]}.</Text>
          ) : user.service && atLeast(role, "admin") ? (
            <Text size="sm">
              A service account stays below Admin. Have the app ask for a lower role, or for a group.
            </Text>
          ) : (
            <Form
              submitLabel="Raise role"
              danger={atLeast(role, "admin")}
              onCancel={onClose}
              onSubmit={raise}
            >
              <Text size="sm">
                Their role is {roleNames[user.role]} now. {powers[role]}
              </Text>
              <Loaded query={apps}>
                {({ apps }) => {
                  const others = apps
                    .filter((app) => app.id !== appId)
                    .flatMap((app) => gains(app, user, role));
                  return (
                    <Text size="sm">
                      {others.length > 0 ? `It also opens ${others.join(", ")}.` : "It opens no other app."}
                    </Text>
                  );
                }}
              </Loaded>
              {waits && (
                <Text size="sm">The role needs a second factor, and waits until they set one up.</Text>
              )}
            </Form>
          )
        }
      </Loaded>
    </Dialog>
  );
}

/** What of an app only the person's present role keeps them from. */
function gains(app: App, user: User, role: Role): string[] {
  const meets = (
    held: Role,
    { min_role = "readonly", groups = [] }: { min_role?: Role; groups?: string[] },
  ) =>
    atLeast(held, min_role) && (groups.length === 0 || groups.some((group) => user.groups.includes(group)));
  if (!meets(role, app)) return [];
  if (!meets(user.role, app)) return [app.name];
  return app.rules
    .filter((rule) => meets(role, rule) && !meets(user.role, rule))
    .map((rule) => `${rule.path} in ${app.name}`);
}
