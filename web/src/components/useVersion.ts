import { $api } from "@/api/client";

/** The server's version, once it is known. */
export function useVersion(): string | undefined {
  return $api.useQuery("get", "/api/version", {}, { staleTime: "static" }).data?.version;
}
