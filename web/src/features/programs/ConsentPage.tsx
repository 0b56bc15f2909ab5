import { Anchor, Button, Text } from "@mantine/core";
import { useState } from "react";
import { $api } from "@/api/client";
import { isApiError } from "@/api/errors";
import { Doorway } from "@/components/Doorway";
import { Loaded } from "@/components/Loaded";
import { ConsentQuestion } from "./ConsentQuestion";

/** Asks whether a program may use an app as this person. */
export function ConsentPage() {
  const [code] = useState(() => new URLSearchParams(location.search).get("code") ?? "");
  // Static, because an answer uses the code up, and the page still needs what it stood for.
  const options = { enabled: code !== "", staleTime: "static" } as const;
  const consent = $api.useQuery("get", "/api/auth/consent", { params: { query: { code } } }, options);
  const answer = $api.useMutation("post", "/api/auth/consent");

  async function send(allow: boolean) {
    const { redirect_to } = await answer.mutateAsync({ body: { code, allow } });
    if (allow) location.replace(redirect_to);
  }

  if (!code || isApiError(consent.error ?? answer.error, "not_found")) {
    return (
      <Doorway
        title="This request has ended"
        lead="It was answered already, or waited too long. Start again in the program."
      />
    );
  }
  if (!consent.data) {
    return (
      <Doorway title="A program asks for access">
        <Loaded query={consent}>{() => null}</Loaded>
      </Doorway>
    );
  }
  if (!answer.data) return <ConsentQuestion consent={consent.data} onAnswer={send} />;

  const { app_name, redirect_host } = consent.data;
  const onward = { href: answer.data.redirect_to, rel: "noreferrer" };
  // A private scheme opens its program and leaves this page showing.
  return answer.variables.body.allow ? (
    <Doorway title="Access allowed" lead={`The program can now use ${app_name}. You can close this tab.`}>
      <Text size="sm">
        If it is still waiting:
        <br />
        <Anchor {...onward}>Continue to {redirect_host}</Anchor>
      </Text>
    </Doorway>
  ) : (
    <Doorway title="Access denied" lead="Nothing was granted. The program is still waiting for an answer.">
      <Button component="a" size="md" aria-describedby="onward" {...onward}>
        Tell the program
      </Button>
      <Text size="sm" id="onward">
        That takes you to <b>{redirect_host}</b>. If you do not trust it, close this tab instead.
      </Text>
    </Doorway>
  );
}
