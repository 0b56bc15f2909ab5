import { $api, byId } from "@/api/client";
import { fieldError, isApiError } from "@/api/errors";
import type { FormValues } from "@/components/formValues";
import { withNewPassword } from "@/components/NewPasswordFields";
import { useMe } from "@/session/context";
import { otherTabs } from "@/session/transitions";

export function useChangePassword() {
  const { id } = useMe();
  const change = $api.useMutation("put", "/api/users/{id}/password");
  return async (values: FormValues) => {
    await withNewPassword(values, (password) =>
      change.mutateAsync({
        ...byId(id),
        body: {
          current_password: values.exact("current_password") || undefined,
          new_password: password,
          revoke_keys: values.checked("revoke_keys"),
        },
      }),
    ).catch((error: unknown) => {
      throw isApiError(error, "invalid_password") ? fieldError("current_password", error.message) : error;
    });
    otherTabs.postMessage(null);
  };
}
