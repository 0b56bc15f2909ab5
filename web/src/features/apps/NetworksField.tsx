import { Alert, Stack, Text, type TextInputProps } from "@mantine/core";
import { useDebouncedState } from "@mantine/hooks";
import { $api } from "@/api/client";
import type { FormValues } from "@/components/formValues";
import { TextField, verbatim } from "@/components/TextField";

const SEPARATOR = /[\s,]/;

/** Takes CIDRs, and shows at once what Stagedoor makes of them and of this browser's own address. */
export function NetworksField({ networks = [], ...field }: TextInputProps & { networks?: string[] }) {
  const [typed, setTyped] = useDebouncedState(networks.join(), 300);
  const list = typed.split(SEPARATOR).filter(Boolean).join();
  const own = $api.useQuery("get", "/api/networks/review").data;
  const review = $api.useQuery(
    "get",
    "/api/networks/review",
    { params: { query: { networks: list } } },
    { enabled: list !== "" },
  ).data;
  return (
    <Stack gap={6}>
      <TextField
        name="networks"
        placeholder="192.168.1.0/24, 10.8.0.0/16"
        defaultValue={networks.join(", ")}
        onChange={(event) => setTyped(event.currentTarget.value)}
        {...verbatim}
        {...field}
      />
      {own && (
        <Text size="xs" c="dimmed" aria-live="polite">
          {own.known
            ? `Stagedoor sees you at ${own.address}${review ? `, which is ${review.inside ? "inside" : "outside"} these networks` : ""}. If your device has another address, a proxy or Docker is hiding it.`
            : `Stagedoor cannot tell your address, so you are in no network. It sees ${own.address}, which is a proxy’s: either that proxy passes on no address, or it is not in --trusted-proxies.`}
        </Text>
      )}
      {review?.warnings.map((warning) => (
        <Alert key={warning} color="yellow" role="note" p="xs">
          {warning}
        </Alert>
      ))}
    </Stack>
  );
}

export function readNetworks(values: FormValues) {
  return values.list("networks", SEPARATOR);
}
