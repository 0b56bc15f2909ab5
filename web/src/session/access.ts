import { queryOptions } from "@tanstack/react-query";
import { api } from "@/api/client";
import { isApiError } from "@/api/errors";
import { queryClient } from "@/api/queryClient";
import type { Me } from "@/api/types";

/** Why the login screen is showing, when that is not simply because nobody has signed in. */
export type Notice = "session-ended" | "cookie-refused";

/** The server's last word on who is here. The page keeps no other record of it. */
export type Access = { me: Me } | { me: null; setupRequired: boolean; notice?: Notice };

const queryKey = ["access"];

export const accessQuery = queryOptions({ queryKey, queryFn: loadAccess, staleTime: Infinity });

async function loadAccess(): Promise<Access> {
  const before = queryClient.getQueryData<Access>(queryKey);
  const me = await fetchMe();
  if (before && before.me?.id !== me?.id) forgetPrivateData();
  if (me) return { me };
  if (before?.me) return { me, setupRequired: false, notice: "session-ended" };
  const { data } = await api.GET("/api/auth/setup-required");
  return { me, setupRequired: data?.required ?? false, notice: before?.notice };
}

async function fetchMe(): Promise<Me | null> {
  try {
    return (await api.GET("/api/auth/me")).data ?? null;
  } catch (error) {
    if (isApiError(error, "invalid_token")) return null;
    throw error;
  }
}

function forgetPrivateData() {
  queryClient.removeQueries({
    predicate: (query) => query.queryKey[0] !== queryKey[0] && !query.meta?.public,
  });
}

/** Asks the server afresh, dropping any answer already on its way, which may predate a change. */
export async function reloadAccess(): Promise<Access> {
  await queryClient.refetchQueries({ queryKey }, { throwOnError: true });
  return queryClient.ensureQueryData(accessQuery);
}

/** Asks the server in the background. If it cannot be reached, things stay as they are. */
export function recheckAccess() {
  void queryClient.refetchQueries({ queryKey }, { cancelRefetch: false });
}
