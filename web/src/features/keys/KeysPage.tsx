import { Anchor } from "@mantine/core";
import { IconKey } from "@tabler/icons-react";
import { Link } from "@tanstack/react-router";
import { $api } from "@/api/client";
import { DialogButton } from "@/components/DialogButton";
import { Empty } from "@/components/Empty";
import { Loaded } from "@/components/Loaded";
import { Page } from "@/components/Page";
import { CreateKeyDialog } from "./CreateKeyDialog";
import { KeyActions } from "./KeyActions";
import { KeysTable } from "./KeysTable";

export function KeysPage() {
  const keys = $api.useQuery("get", "/api/keys");
  return (
    <Page
      title="API keys"
      lead={
        <>
          A key lets a script or a panel open apps as you, without your password. The{" "}
          <Anchor renderRoot={(props) => <Link to="/api-reference" {...props} />}>reference</Anchor> says what
          else it may call.
        </>
      }
      actions={
        <DialogButton label="Create key">{(close) => <CreateKeyDialog onClose={close} />}</DialogButton>
      }
    >
      <Loaded query={keys}>
        {({ keys }) => (
          <KeysTable
            keys={keys}
            actions={(key) => <KeyActions apiKey={key} />}
            empty={
              <Empty icon={IconKey} title="No keys yet">
                Give each script its own, so that you can stop one without stopping the rest.
              </Empty>
            }
          />
        )}
      </Loaded>
    </Page>
  );
}
