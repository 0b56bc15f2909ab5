import { $api, byId } from "@/api/client";
import { ApiError } from "@/api/errors";
import type { FormValues } from "@/components/formValues";
import { withNewPassword } from "@/components/NewPasswordFields";
import { reloadAccess } from "@/session/access";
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
    ).catch(async (error: unknown) => {
      // The minutes in which the current password is waived may have run out: its field then appears.
      if (error instanceof ApiError && error.fields.current_password) await reloadAccess();
      throw error;
    });
    otherTabs.postMessage(null);
  };
}
