import { Alert, Code, Text } from "@mantine/core";
import type { Schemas } from "@/api/types";
import { ClaimedName } from "@/components/ClaimedName";
import { Doorway } from "@/components/Doorway";
import { Time } from "@/components/Time";
import { Decision } from "./Decision";
import { Address, Fact, Facts } from "./Facts";
import { ReadOnlyNotice } from "./ReadOnlyNotice";
import { SignedInAs } from "./SignedInAs";

type Request = Schemas["DeviceRequest"];

interface Props {
  request: Request;
  onAnswer: (approve: boolean) => Promise<unknown>;
}

export function DeviceQuestion({ request, onAnswer }: Props) {
  return (
    <Doorway title={`Sign a device in to ${request.app_name}?`} lead={<SignedInAs />}>
      <Facts>
        <Fact label="What the device calls itself (not verified)">
          <ClaimedName name={request.device_name} />
        </Fact>
        <Fact label="Asked from">
          <b>{request.ip_address}</b>, <Time at={request.asked_at} />.
          <AddressVerdict request={request} />
        </Fact>
        <Fact label="It gets">
          {grant(request)}
          {request.app_url && <Address url={request.app_url} />}
        </Fact>
      </Facts>
      <Alert color={request.same_address ? "yellow" : "red"} role="note">
        Approve only a code that your own device shows. If someone sent it to you, deny it: they would get in
        as you.
      </Alert>
      {request.read_only && request.oauth_access && <ReadOnlyNotice />}
      <Decision grantLabel="Approve" onAnswer={onAnswer} />
    </Doorway>
  );
}

function AddressVerdict({ request }: { request: Request }) {
  if (request.same_address) return <div>That is this browser’s address too.</div>;
  return (
    <>
      <Text inherit fw={700} c="var(--mantine-color-error)">
        {request.address_known
          ? "That is not this browser’s address."
          : "Stagedoor cannot tell whether that is this browser’s address."}{" "}
        Be sure that the device is yours.
      </Text>
      {!request.address_known && (
        <Text size="xs" c="dimmed">
          It may be a proxy’s. An administrator can fix that with{" "}
          <Code style={{ whiteSpace: "nowrap" }}>--trusted-proxies</Code>.
        </Text>
      )}
    </>
  );
}

function grant({ app_name, gets_key, read_only }: Request): string {
  if (!gets_key) return `A sign-in to ${app_name}, as you.`;
  return read_only
    ? `A read-only key for ${app_name}, for 90 days.`
    : `A key for ${app_name}, for 90 days. It can do whatever you can there.`;
}
