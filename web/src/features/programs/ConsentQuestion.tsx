import { Text } from "@mantine/core";
import type { Schemas } from "@/api/types";
import { ClaimedName } from "@/components/ClaimedName";
import { Doorway } from "@/components/Doorway";
import { Decision } from "./Decision";
import { Address, Fact, Facts } from "./Facts";
import { ReadOnlyNotice } from "./ReadOnlyNotice";
import { describeRecipient } from "./recipient";
import { SignedInAs } from "./SignedInAs";

interface Props {
  consent: Schemas["Consent"];
  onAnswer: (allow: boolean) => Promise<unknown>;
}

export function ConsentQuestion({ consent, onAnswer }: Props) {
  return (
    <Doorway title={`Allow access to ${consent.app_name}?`} lead={<SignedInAs />}>
      <Facts>
        <Fact label="Access goes to">
          <Text size="xl" fw={700} lh={1.3}>
            {consent.redirect_host}
          </Text>
          {describeRecipient(consent.redirect_host)}
          <Address url={consent.redirect_uri} />
        </Fact>
        {consent.verified ? (
          <Fact label="Program, registered by an admin">{consent.program_name}</Fact>
        ) : (
          <Fact label="What the program calls itself (not verified)">
            <ClaimedName name={consent.program_name} />
          </Fact>
        )}
        {consent.document_host && <Fact label="Its description comes from">{consent.document_host}</Fact>}
        <Fact label="The app that it would use">
          {consent.app_name}
          <Address url={consent.app_url} />
        </Fact>
      </Facts>
      <Text size="sm">
        Allow only a program that you just started yourself. It can then{" "}
        {consent.read_only ? `read ${consent.app_name} as you` : `do whatever you can in ${consent.app_name}`}
        , until you disconnect it under Account. Its access ends after 30 days unused, or 90 days in all.
      </Text>
      {consent.read_only && <ReadOnlyNotice />}
      <Decision grantLabel="Allow" discouraged={consent.read_only} onAnswer={onAnswer} />
    </Doorway>
  );
}
