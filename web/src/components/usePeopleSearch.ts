import { useDebouncedValue } from "@mantine/hooks";
import { keepPreviousData } from "@tanstack/react-query";
import { $api } from "@/api/client";
import type { User } from "@/api/types";
import { useHasRole } from "@/session/context";

/** The first few people who match, to suggest. None for an admin, who may not list people. */
export function usePeopleSearch(text: string): User[] {
  const [q] = useDebouncedValue(text.trim(), 200);
  const { data, isPlaceholderData } = $api.useQuery(
    "get",
    "/api/users",
    { params: { query: { q, limit: 8 } } },
    { enabled: useHasRole("superadmin"), placeholderData: keepPreviousData },
  );
  const users = data?.users ?? [];
  if (q === text.trim() && !isPlaceholderData) return users;
  // Until the answer comes, Enter must not pick someone who matched only the earlier text.
  const words = text.toLowerCase().split(/\s+/);
  return users.filter(({ username, display_name, email }) =>
    words.every((word) => `${username} ${display_name} ${email}`.toLowerCase().includes(word)),
  );
}
