import { Alert, Box, Button, Code, Group, Text } from "@mantine/core";
import type { Schemas } from "@/api/types";
import { ConfirmDialog } from "@/components/ConfirmDialog";
import { DataTable } from "@/components/DataTable";
import { DialogButton } from "@/components/DialogButton";
import { Section } from "@/components/Section";
import { Time } from "@/components/Time";
import { useToast } from "@/components/Toasts";
import { count } from "@/format/count";
import type { ClientProps } from "./clientProps";
import { useUpdateApp } from "./useUpdateApp";

type Failure = Schemas["ClientFailure"];

interface Props extends ClientProps {
  refreshing: boolean;
  onRefresh: () => void;
}

export function FailuresSection({ app, client, status, refreshing, onRefresh }: Props) {
  return (
    <Section
      title="Latest failures"
      lead="What went wrong between the app and Stagedoor in the last 7 days."
      wide
    >
      {status.pending_logouts > 0 && (
        <Alert
          color="yellow"
          role="status"
          title={`${count(status.pending_logouts, "logout")} waiting for the app`}
        >
          Stagedoor keeps trying the back-channel logout URI. Until the app accepts, its own sessions go on.
        </Alert>
      )}
      <DataTable
        label="Latest failures"
        rows={status.failures}
        rowKey={({ kind, message, uri }) => JSON.stringify([kind, message, uri])}
        columns={{
          "What happened": describe,
          Times: (failure) => failure.count,
          "Last seen": (failure) => <Time at={failure.last_seen_at} />,
        }}
        actions={(failure) => failure.can_add && <AddUri app={app} client={client} failure={failure} />}
        empty={<Text size="sm">None.</Text>}
      />
      <Group>
        <Button variant="default" loading={refreshing} onClick={onRefresh}>
          Refresh
        </Button>
      </Group>
    </Section>
  );
}

function describe({ message, uri }: Failure) {
  return (
    <Box maw="32rem">
      <div>{message}</div>
      {uri && <Code>{uri}</Code>}
    </Box>
  );
}

function AddUri({ app, client, failure }: Omit<ClientProps, "status"> & { failure: Failure }) {
  const update = useUpdateApp(app);
  const toast = useToast();
  const list = failure.kind === "redirect_uri" ? "redirect_uris" : "post_logout_redirect_uris";
  const add = () => update({ oidc: { [list]: [...client[list], failure.uri] } });
  return (
    <DialogButton label="Add" variant="default" size="xs">
      {(close) => (
        <ConfirmDialog
          title="Add this URI?"
          consequence={
            <>
              Stagedoor will send people to <Code>{failure.uri}</Code>
              {list === "redirect_uris" && ", with the code that signs them in"}. Anyone can make a request
              that is listed here, so add it only if it is the app’s own.
            </>
          }
          confirmLabel="Add URI"
          onConfirm={() => add().then(() => toast.done("URI added."))}
          onClose={close}
        />
      )}
    </DialogButton>
  );
}
