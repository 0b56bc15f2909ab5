import { Alert, Button, Group } from "@mantine/core";
import { $api, byId } from "@/api/client";
import type { App } from "@/api/types";
import { Loaded } from "@/components/Loaded";
import { Section } from "@/components/Section";
import { Time } from "@/components/Time";
import { mayBeClientOnly } from "./clientOnly";
import { UpstreamFinding } from "./UpstreamFinding";
import { useAppStates } from "./useAppStates";

function lead(app: App): string {
  return app.upstream
    ? `Stagedoor passes requests for this address on to ${app.upstream}.`
    : "Your own proxy serves this app, and asks Stagedoor about each request.";
}

export function ConnectionSection({ app }: { app: App }) {
  const check = $api.useQuery("get", "/api/apps/{id}/connection", byId(app.id));
  const states = useAppStates();
  const optional = mayBeClientOnly(app) && !check.data?.proxy_seen_at;
  return (
    <Section
      title="Connection"
      lead={optional ? "OpenID Connect needs no proxy and nothing on this tab." : lead(app)}
    >
      <Loaded query={check}>
        {(found) => (
          <>
            {found.upstream_checked && (
              <UpstreamFinding
                app={app}
                found={{
                  path: "",
                  ok: found.upstream_ok,
                  message: found.upstream_message,
                  problem: found.upstream_problem,
                  fingerprint: found.upstream_fingerprint,
                }}
              />
            )}
            {found.routes?.map((route) => (
              <UpstreamFinding key={route.path} app={app} found={route} />
            ))}
            {found.proxy_seen_at && <Contact proxy={found.proxy} at={found.proxy_seen_at} />}
            {app.oidc && app.upstream && !found.proxy_seen_at && (
              <Alert role="status" color="yellow" title="No request has come through the gate yet">
                If {app.url} still leads straight to the app, the gate guards nothing. Make it lead to
                Stagedoor, bind the app to loopback, then open it.
              </Alert>
            )}
            {optional && (
              <Alert role="status" title="The gate is optional for this app">
                No proxy has asked about it, so only its own login protects it. To put it behind the gate as
                well, install the configuration below, or give it an upstream.
              </Alert>
            )}
            {!optional && !found.proxy_seen_at && !found.upstream_checked && (
              <Alert role="status" color="yellow" title="No proxy has called yet">
                Until one does, this app is not guarded. Install the configuration below, then open the app.
              </Alert>
            )}
          </>
        )}
      </Loaded>
      <Group>
        <Button
          variant="default"
          loading={check.isRefetching}
          onClick={() => check.refetch().then(() => states.refetch())}
        >
          Check again
        </Button>
      </Group>
    </Section>
  );
}

function Contact({ proxy, at }: { proxy: string; at: string }) {
  const builtIn = proxy === "built-in";
  return (
    <Alert
      role="status"
      color="green"
      title={builtIn ? "Requests come through the gate" : "Your proxy has called"}
    >
      {builtIn ? "The last came" : `${proxy} last asked about this app`} <Time at={at} />.
    </Alert>
  );
}
