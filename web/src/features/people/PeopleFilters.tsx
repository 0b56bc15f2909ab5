import { NativeSelect } from "@mantine/core";
import { useDebouncedValue } from "@mantine/hooks";
import type { Schemas } from "@/api/types";
import { SearchField } from "@/components/SearchField";
import { useGroups } from "@/components/useGroups";
import { useSearchParam } from "@/components/useSearchState";
import { ROLES, roleOptions } from "@/session/roles";
import classes from "./PeopleFilters.module.css";

const states: { value: Schemas["UserState"]; label: string }[] = [
  { value: "active", label: "Active" },
  { value: "new", label: "Never signed in" },
  { value: "locked", label: "Locked" },
  { value: "no_second_factor", label: "No second factor" },
  { value: "expiring", label: "Will expire" },
  { value: "expired", label: "Expired" },
  { value: "paused", label: "Paused" },
  { value: "disabled", label: "Disabled" },
  { value: "service", label: "Service accounts" },
];

const orders: { value: Schemas["UserSort"]; label: string }[] = [
  { value: "username_desc", label: "Username, Z to A" },
  { value: "last_login_desc", label: "Latest sign-in" },
  { value: "last_login", label: "Longest away" },
  { value: "created_desc", label: "Newest" },
  { value: "created", label: "Oldest" },
];

/** The filters live in the address. This gives their query, and the fields that change them. */
export function usePeopleFilters() {
  const [search, setSearch] = useSearchParam("q");
  const [group, setGroup] = useSearchParam("group");
  const [role, setRole] = useSearchParam("role");
  const [state, setState] = useSearchParam("state");
  const [sort, setSort] = useSearchParam("sort");
  const [q] = useDebouncedValue(search.trim(), 200);
  // One from an old link stays on offer, so that it can be seen and cleared.
  const names = new Set([...(useGroups() ?? []).map(({ name }) => name), group].filter(Boolean));

  const select = (
    label: string,
    none: string,
    value: string,
    set: (value: string) => void,
    data: { value: string; label: string }[],
  ) => (
    <NativeSelect
      label={label}
      data={[{ value: "", label: none }, ...data]}
      value={value}
      onChange={(event) => set(event.currentTarget.value)}
    />
  );
  return {
    query: {
      q,
      group: group || undefined,
      role: ROLES.find((one) => one === role),
      state: states.find(({ value }) => value === state)?.value,
      sort: orders.find(({ value }) => value === sort)?.value,
    },
    fields: (
      <search className={classes.filters}>
        <SearchField
          label="Search people"
          placeholder="Name, username or email"
          value={search}
          onChange={setSearch}
        />
        {select(
          "In group",
          "Any",
          group,
          setGroup,
          [...names].map((name) => ({ value: name, label: name })),
        )}
        {select("With role", "Any", role, setRole, roleOptions)}
        {select("State", "Any", state, setState, states)}
        {select("Order", "Username", sort, setSort, orders)}
      </search>
    ),
  };
}
