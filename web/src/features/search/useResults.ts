import { useDebouncedValue } from "@mantine/hooks";
import { keepPreviousData } from "@tanstack/react-query";
import type { NavigateOptions } from "@tanstack/react-router";
import { $api } from "@/api/client";
import { nameOf } from "@/format/person";
import { useHasRole } from "@/session/context";
import { bestMatches } from "./match";
import { pages, settings } from "./places";

export interface Result {
  key: string;
  name: string;
  note?: string;
  /** Further words that it is found by. */
  words?: string;
  link: NavigateOptions;
}

const PER_GROUP = 6;

/** What matches a text, in groups, the one with the best match first. People and settings are for superadmins. */
export function useResults(typed: string) {
  const text = typed.trim();
  const superadmin = useHasRole("superadmin");
  const [q] = useDebouncedValue(text, 120);
  const searchesPeople = superadmin && text !== "";
  const people = $api.useQuery(
    "get",
    "/api/users",
    { params: { query: { q, limit: PER_GROUP } } },
    { enabled: searchesPeople && q !== "", placeholderData: keepPreviousData },
  );
  const apps = $api.useQuery("get", "/api/apps");
  const groups = $api.useQuery("get", "/api/groups");

  const candidates: Record<string, Result[] | undefined> = {
    People: searchesPeople
      ? people.data?.users.map((person) => ({
          key: person.id,
          name: nameOf(person),
          note: person.email || person.username,
          words: person.username,
          link: { to: "/people/$id", params: { id: person.id } },
        }))
      : [],
    Apps: apps.data?.apps.map(({ id, name, url }) => ({
      key: id,
      name,
      note: url.replace(/^\w+:\/\//, ""),
      link: { to: "/apps/$id", params: { id } },
    })),
    Groups: groups.data?.groups.map(({ id, name }) => ({
      key: id,
      name,
      link: { to: "/groups/$id", params: { id } },
    })),
    Settings: superadmin && text ? settings : [],
    Pages: text ? pages.filter((page) => superadmin || !page.superadmin) : [],
  };
  return {
    groups: Object.entries(candidates)
      .map(([label, results = []]) => ({ label, ...bestMatches(results, text, PER_GROUP) }))
      .filter(({ results }) => results.length > 0)
      .toSorted((one, other) => other.best - one.best),
    error: people.error ?? apps.error ?? groups.error,
    pending: apps.isPending || groups.isPending || (searchesPeople && (q !== text || people.isFetching)),
  };
}
