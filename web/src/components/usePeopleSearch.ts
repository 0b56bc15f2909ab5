import { useDebouncedValue } from "@mantine/hooks";
import { keepPreviousData } from "@tanstack/react-query";
import { $api } from "@/api/client";
import type { User } from "@/api/types";
import { useHasRole } from "@/session/context";

/** The first few people who match, to suggest. None for an admin, who may not list people. */
export function usePeopleSearch(text: string): User[] {
  const [q] = useDebouncedValue(text.trim(), 200);
  const { data } = $api.useQuery(
    "get",
    "/api/users",
    { params: { query: { q, limit: 8 } } },
    { enabled: useHasRole("superadmin"), placeholderData: keepPreviousData },
  );
  return data?.users ?? [];
}
