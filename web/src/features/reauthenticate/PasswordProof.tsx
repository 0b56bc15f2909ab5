import type { ReactNode } from "react";
import { api } from "@/api/client";
import { Form } from "@/components/Form";
import { PasswordField } from "@/components/PasswordField";
import { UsernameHint } from "@/components/UsernameHint";

interface Props {
  /** The second factor's code, where one is needed. */
  code?: string;
  onProved: () => void;
  onCancel: () => void;
  children?: ReactNode;
}

export function PasswordProof({ code, onProved, onCancel, children }: Props) {
  return (
    <Form
      submitLabel="Confirm"
      onCancel={onCancel}
      onSubmit={(values) =>
        api
          .POST("/api/auth/reauthenticate", { body: { password: values.exact("password"), code } })
          .then(onProved)
      }
    >
      <UsernameHint />
      <PasswordField name="password" label="Your password" autoComplete="current-password" autoFocus />
      {children}
    </Form>
  );
}
