import { IconDoor } from "@tabler/icons-react";
import { $api } from "@/api/client";
import type { App } from "@/api/types";
import { DataTable } from "@/components/DataTable";
import { Described } from "@/components/Described";
import { DialogButton } from "@/components/DialogButton";
import { Empty } from "@/components/Empty";
import { Loaded } from "@/components/Loaded";
import { AppLink } from "@/components/links";
import { Page } from "@/components/Page";
import { AddAppDialog } from "./AddAppDialog";
import { mayBeClientOnly } from "./clientOnly";
import { LinkedAudience } from "./LinkedAudience";
import { ModeBadges } from "./ModeBadges";
import { PublicUrlWarning } from "./PublicUrlWarning";

export function AppsPage() {
  const apps = $api.useQuery("get", "/api/apps");
  return (
    <Page
      title="Apps"
      lead="What Stagedoor guards or signs people in to, and who may enter. Changes hold at once."
      actions={<DialogButton label="Add app">{(close) => <AddAppDialog onClose={close} />}</DialogButton>}
    >
      <PublicUrlWarning />
      <Loaded query={apps}>
        {({ apps }) => (
          <DataTable
            label="Apps"
            rows={apps}
            rowKey={(app) => app.id}
            columns={{
              App: link,
              Upstream: (app) => app.upstream || (mayBeClientOnly(app) ? "None" : "Your own proxy"),
              Admits: (app) => <LinkedAudience of={app} />,
              State: (app) => <ModeBadges app={app} />,
            }}
            empty={
              <Empty icon={IconDoor} title="No apps yet">
                Add one, and Stagedoor proxies it, writes the configuration for your own proxy, or signs
                people in to it by OpenID Connect.
              </Empty>
            }
          />
        )}
      </Loaded>
    </Page>
  );
}

function link(app: App) {
  return <Described name={<AppLink id={app.id}>{app.name}</AppLink>}>{app.url}</Described>;
}
