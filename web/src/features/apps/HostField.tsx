import { NativeSelect } from "@mantine/core";
import type { App } from "@/api/types";
import type { FormValues } from "@/components/formValues";

const hosts = [
  { value: "public", label: "Its public address" },
  { value: "upstream", label: "The upstream’s own" },
];

export function HostField({ app, description }: { app: App; description: string }) {
  return (
    <NativeSelect
      name="upstream_host"
      label="Host name that the app gets"
      description={
        app.flag_oauth_access ? "Set by --oauth-access, which Stagedoor was started with." : description
      }
      data={hosts}
      defaultValue={app.upstream_host}
      disabled={app.flag_oauth_access}
    />
  );
}

export function readHost(values: FormValues) {
  return { upstream_host: values.oneOf("upstream_host", ["public", "upstream"]) };
}
