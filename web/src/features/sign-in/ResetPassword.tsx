import { base, mailedToken, nextPage, replaceRoute } from "@/api/base";
import { api } from "@/api/client";
import { isApiError } from "@/api/errors";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { NewPasswordFields, withNewPassword } from "@/components/NewPasswordFields";
import { useOptions } from "@/session/context";
import { finishSignIn } from "@/session/transitions";
import { SideStep } from "./SideStep";
import { loginRoute } from "./secondFactor";

const open = (route: string) => location.replace(new URL(`.${route}`, base));

async function submit(values: FormValues) {
  try {
    await withNewPassword(values, (password) =>
      api.POST("/api/auth/password-reset/confirm", {
        body: { token: mailedToken(), new_password: password, transport: "cookie" },
      }),
    );
  } catch (error) {
    if (!isApiError(error, "second_factor_required")) throw error;
    // If somebody else is signed in here, Login would not show. Usually nobody is, and this is refused.
    await api.POST("/api/auth/logout").catch(() => {});
    return open(loginRoute(nextPage(), error.secondFactor));
  }
  replaceRoute(loginRoute(nextPage()));
  await finishSignIn();
}

/** Where a reset link or an invitation leads. Opening it spends nothing, so a mail scanner does no harm. */
export function ResetPassword() {
  const { name } = useOptions();
  const invited = new URLSearchParams(location.search).has("invited");
  return (
    <SideStep
      title={invited ? `Welcome to ${name}` : "Choose a new password"}
      lead={invited ? "Choose a password, and you are in." : "This signs you out everywhere else."}
      onBack={() => open(loginRoute(nextPage()))}
    >
      <Form submitLabel="Save and continue" prominent onSubmit={submit}>
        <NewPasswordFields label="New password" size="md" />
      </Form>
    </SideStep>
  );
}
