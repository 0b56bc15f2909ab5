import type { App } from "@/api/types";
import type { FormValues } from "@/components/formValues";
import { TextField, verbatim } from "@/components/TextField";

const SET_BY_FLAGS = "Set by the flags that Stagedoor was started with.";

export function AddressFields({ app }: { app?: App }) {
  const fixed = app?.from_flags;
  return (
    <>
      <TextField name="name" label="Name" defaultValue={app?.name} required data-autofocus />
      <TextField
        name="url"
        label="Address"
        description={
          fixed ? SET_BY_FLAGS : "Where people reach it. Each app needs a host name or a port of its own."
        }
        placeholder="https://wiki.example.com"
        inputMode="url"
        defaultValue={app?.url}
        disabled={fixed}
        required
        {...verbatim}
      />
      <TextField
        name="upstream"
        label="Upstream (optional)"
        description={
          fixed
            ? SET_BY_FLAGS
            : "Where Stagedoor finds it. Leave it empty if nginx, Caddy or Traefik serves the app."
        }
        placeholder="http://127.0.0.1:3000"
        inputMode="url"
        defaultValue={app?.upstream}
        disabled={fixed}
        {...verbatim}
      />
    </>
  );
}

export function readAddress(values: FormValues) {
  return { name: values.text("name"), url: values.text("url"), upstream: values.text("upstream") };
}
