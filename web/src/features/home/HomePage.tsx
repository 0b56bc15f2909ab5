import { Anchor } from "@mantine/core";
import { IconDoor } from "@tabler/icons-react";
import { Link } from "@tanstack/react-router";
import { $api } from "@/api/client";
import { Empty } from "@/components/Empty";
import { Loaded } from "@/components/Loaded";
import { Page } from "@/components/Page";
import { nameOf } from "@/format/person";
import { useHasRole, useMe } from "@/session/context";
import { AppTiles } from "./AppTiles";
import { WizardOffer } from "./WizardOffer";

export function HomePage() {
  const apps = $api.useQuery("get", "/api/auth/apps");
  return (
    <Page title="Your apps" lead={`Hello, ${nameOf(useMe())}. These open without another sign-in.`}>
      {useHasRole("superadmin") && <WizardOffer />}
      <Loaded query={apps}>{({ apps }) => (apps.length > 0 ? <AppTiles apps={apps} /> : <NoApps />)}</Loaded>
    </Page>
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
