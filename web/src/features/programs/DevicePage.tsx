import { Anchor, Text } from "@mantine/core";
import { Link } from "@tanstack/react-router";
import { useState } from "react";
import { replaceRoute } from "@/api/base";
import { $api, api } from "@/api/client";
import { isApiError } from "@/api/errors";
import { ActionButton } from "@/components/ActionButton";
import { Doorway } from "@/components/Doorway";
import { Form } from "@/components/Form";
import { TextField, verbatim } from "@/components/TextField";
import { signOut } from "@/session/transitions";
import { DeviceQuestion } from "./DeviceQuestion";
import { SignedInAs } from "./SignedInAs";

type Outcome = "approved" | "denied" | "lapsed";

/** Signs in a terminal or a panel. The code is always typed: a link that filled it in could come from anyone. */
export function DevicePage() {
  const find = $api.useMutation("post", "/api/auth/device");
  const [outcome, setOutcome] = useState<Outcome>();

  async function answer(user_code: string, approve: boolean) {
    try {
      await api.POST(approve ? "/api/auth/device/approve" : "/api/auth/device/deny", { body: { user_code } });
      setOutcome(approve ? "approved" : "denied");
    } catch (error) {
      if (!isApiError(error, "invalid_request")) throw error;
      setOutcome("lapsed");
      find.reset();
    }
  }

  if (!find.data) {
    return (
      <Doorway title="Sign in a device" lead={<SignedInAs />}>
        {outcome === "lapsed" && (
          <Text role="alert">That code has expired or been used. Have the device ask for a new one.</Text>
        )}
        <Form
          submitLabel="Continue"
          prominent
          onSubmit={(values) => {
            setOutcome(undefined);
            return find.mutateAsync({ body: { user_code: values.text("user_code") } });
          }}
        >
          <TextField
            name="user_code"
            label="Code"
            description="The one that your terminal or panel shows. Never type one that someone sent you."
            size="md"
            maxLength={64}
            required
            autoFocus
            {...verbatim}
            autoCapitalize="characters"
          />
        </Form>
        <ActionButton variant="subtle" action={() => signOut().then(() => replaceRoute("/device"))}>
          Use another account
        </ActionButton>
      </Doorway>
    );
  }
  if (outcome === "denied")
    return <Doorway title="Device refused" lead="Nothing was granted. You can close this tab." />;
  if (outcome === "approved") {
    const { gets_key } = find.data;
    return (
      <Doorway title="Device signed in" lead="It carries on in a few seconds. You can close this tab.">
        <Text size="sm">
          To take this back, {gets_key ? "delete its key" : "sign out of the app"} under{" "}
          <Anchor component={Link} to={gets_key ? "/keys" : "/account"}>
            {gets_key ? "API keys" : "Account"}
          </Anchor>
          .
        </Text>
      </Doorway>
    );
  }
  const { user_code } = find.variables.body;
  return <DeviceQuestion request={find.data} onAnswer={(approve) => answer(user_code, approve)} />;
}
