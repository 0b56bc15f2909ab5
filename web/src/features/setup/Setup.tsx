import { currentRoute, nextPage, replaceRoute } from "@/api/base";
import { api } from "@/api/client";
import { fieldError, isApiError } from "@/api/errors";
import { DevLogin } from "@/components/DevLogin";
import { Doorway } from "@/components/Doorway";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { NewPasswordFields, withNewPassword } from "@/components/NewPasswordFields";
import { TextField, verbatim } from "@/components/TextField";
import { recheckAccess } from "@/session/access";
import { useOptions } from "@/session/context";
import { finishSignIn } from "@/session/transitions";
import { codeInLink } from "./setupCode";
import { useLinkCode } from "./useLinkCode";

async function createAccount(values: FormValues) {
  try {
    await withNewPassword(values, (password) =>
      api.POST("/api/auth/setup", {
        body: {
          username: values.text("username"),
          display_name: values.optional("display_name"),
          password,
          // People paste the whole link as often as the code.
          code: codeInLink(values.text("code")) ?? values.optional("code"),
          transport: "cookie",
        },
      }),
    );
  } catch (error) {
    if (isApiError(error, "setup_complete")) recheckAccess();
    throw isApiError(error, "setup_code_required") ? fieldError("code", error.message) : error;
  }
  // Someone who asked for a particular page gets that page; the home page offers the wizard later.
  if (!nextPage() && ["/", "/setup", "/login"].includes(currentRoute())) replaceRoute("/welcome");
  await finishSignIn();
}

export function Setup() {
  const { setup_code_required, dev_login } = useOptions();
  const code = useLinkCode();
  return (
    <Doorway title="Create the first account" lead="It will be the superadmin, who lets everyone else in.">
      <Form submitLabel="Create account" prominent onSubmit={createAccount}>
        {setup_code_required && (
          <TextField
            key={code}
            name="code"
            label="Setup code"
            description="It is in the link that Stagedoor printed when it started."
            defaultValue={code}
            required
            {...verbatim}
          />
        )}
        <TextField name="display_name" label="Your name (optional)" autoComplete="name" />
        <TextField
          name="username"
          label="Username"
          description="A short name or your email. It cannot be changed later."
          autoComplete="username"
          required
          {...verbatim}
        />
        <NewPasswordFields label="Password" />
      </Form>
      {dev_login && <DevLogin />}
    </Doorway>
  );
}
