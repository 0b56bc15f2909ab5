import { useSyncExternalStore } from "react";
import { base, mailedToken, nextPage, replaceRoute } from "@/api/base";
import { $api, api } from "@/api/client";
import { isApiError } from "@/api/errors";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { NewPasswordFields, withNewPassword } from "@/components/NewPasswordFields";
import { useOptions } from "@/session/context";
import { finishSignIn } from "@/session/transitions";
import { SideStep } from "./SideStep";
import { loginRoute } from "./secondFactor";

const open = (route: string) => location.replace(new URL(`.${route}`, base));

/** A new link that is pasted over the old one loads no page. */
function onHashChange(changed: () => void) {
  addEventListener("hashchange", changed);
  return () => removeEventListener("hashchange", changed);
}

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
  const token = useSyncExternalStore(onHashChange, mailedToken);
  const owner = $api.useQuery(
    "post",
    "/api/auth/password-reset/check",
    { body: { token } },
    { staleTime: "static", enabled: token !== "" },
  );
  const back = () => open(loginRoute(nextPage()));
  const yours = owner.data ? `Your username is ${owner.data.username}. ` : "";

  if (isApiError(owner.error, "invalid_challenge")) {
    return (
      <SideStep
        title="This link no longer works"
        lead={`It has been used or has expired. If you chose a password with it, sign in. Otherwise ${invited ? "ask whoever invited you" : "ask"} for a new one.`}
        onBack={back}
      />
    );
  }
  return (
    <SideStep
      title={invited ? `Welcome to ${name}` : "Choose a new password"}
      lead={yours + (invited ? "Choose a password, and you are in." : "This signs you out everywhere else.")}
      onBack={back}
    >
      <Form submitLabel="Save and continue" prominent onSubmit={submit}>
        <NewPasswordFields label="New password" size="md" />
      </Form>
    </SideStep>
  );
}
