import { Anchor } from "@mantine/core";
import { Link } from "@tanstack/react-router";
import type { Role } from "@/api/types";
import { Page } from "@/components/Page";
import { useMe } from "@/session/context";
import { roleNames } from "@/session/roles";

function DeadEnd({ title, lead }: { title: string; lead: string }) {
  return (
    <Page title={title} lead={lead}>
      <Anchor component={Link} to="/">
        Go to your apps
      </Anchor>
    </Page>
  );
}

export function NotFound() {
  return <DeadEnd title="No such page" lead="The address may be mistyped or out of date." />;
}

export function NotAllowed({ role }: { role: Role }) {
  if (useMe().session.limited) {
    return (
      <DeadEnd
        title="Not with an API key"
        lead="This session can only open apps. For this page, sign out and come in another way."
      />
    );
  }
  return (
    <DeadEnd
      title="Not for your role"
      lead={`This page needs the ${roleNames[role]} role. Ask your administrator.`}
    />
  );
}
