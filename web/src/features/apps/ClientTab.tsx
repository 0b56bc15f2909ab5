import { $api, byId } from "@/api/client";
import type { App } from "@/api/types";
import { Loaded } from "@/components/Loaded";
import { ClaimsSection } from "./ClaimsSection";
import { ClientSettingsSection } from "./ClientSettingsSection";
import { ClientSetupSection } from "./ClientSetupSection";
import { CredentialsSection } from "./CredentialsSection";
import { EmailWarning } from "./EmailWarning";
import { EndpointsSection } from "./EndpointsSection";
import { FailuresSection } from "./FailuresSection";

/** Everything about an app as an OpenID client, in the order of setting it up. */
export function ClientTab({ app }: { app: App }) {
  const query = $api.useQuery("get", "/api/apps/{id}/oidc", byId(app.id));
  const client = app.oidc;
  if (!client) return null;
  return (
    <Loaded query={query}>
      {(status) => (
        <>
          <CredentialsSection app={app} client={client} status={status} />
          <ClientSetupSection app={app} client={client} status={status} />
          <EmailWarning status={status} />
          <EndpointsSection client={client} status={status} />
          <FailuresSection
            app={app}
            client={client}
            status={status}
            refreshing={query.isRefetching}
            onRefresh={() => query.refetch()}
          />
          <ClientSettingsSection app={app} client={client} />
          <ClaimsSection app={app} />
        </>
      )}
    </Loaded>
  );
}
