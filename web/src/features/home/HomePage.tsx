import { Alert, Anchor } from "@mantine/core";
import { IconDoor, IconKey } from "@tabler/icons-react";
import { Link } from "@tanstack/react-router";
import { $api } from "@/api/client";
import { Empty } from "@/components/Empty";
import { Loaded } from "@/components/Loaded";
import { Page } from "@/components/Page";
import { nameOf } from "@/format/person";
import { fullTime } from "@/format/time";
import { useHasRole, useMe, useOptions } from "@/session/context";
import { AppTiles } from "./AppTiles";
import { WizardOffer } from "./WizardOffer";

export function HomePage() {
  const me = useMe();
  return (
    <Page title="Your apps" lead={`Hello, ${nameOf(me)}. These open without another sign-in.`}>
      {useHasRole("superadmin") && <WizardOffer />}
      {me.expires_at && (
        <Alert role="note" color="yellow">
          Your account ends on {fullTime(me.expires_at)}. If you need longer, ask your administrator.
        </Alert>
      )}
      {me.session.limited ? <KeySession /> : <MyApps />}
    </Page>
  );
}

function MyApps() {
  const apps = $api.useQuery("get", "/api/auth/apps");
  return (
    <Loaded query={apps}>{({ apps }) => (apps.length > 0 ? <AppTiles apps={apps} /> : <NoApps />)}</Loaded>
  );
}

/** A key may open apps, but not list them. */
function KeySession() {
  return (
    <Empty icon={IconKey} title="You are signed in with an API key">
      {useOptions().upstream_mode ? (
        <Anchor href="/">Open the app</Anchor>
      ) : (
        "Go to an app’s own address to open it."
      )}
    </Empty>
  );
}

function NoApps() {
  return (
    <Empty icon={IconDoor} title="No apps for you yet">
      {useHasRole("admin") ? (
        <Anchor component={Link} to="/apps">
          Put an app behind the door
        </Anchor>
      ) : (
        "Ask your administrator to let you into one."
      )}
    </Empty>
  );
}
