import { CloseButton, TextInput } from "@mantine/core";
import { useState } from "react";
import { $api, byId } from "@/api/client";
import { SuggestField } from "@/components/SuggestField";
import { usePeopleSearch } from "@/components/usePeopleSearch";
import { useHasRole } from "@/session/context";
import type { Event } from "./sentences";

interface Props {
  userId: string;
  onChange: (userId: string) => void;
  /** Those on screen, which are where an admin finds people. */
  events: Event[];
}

/** Picks the person whose history to show: what they did, and what was done to them. */
export function PersonFilter({ userId, onChange, events }: Props) {
  const [typed, setTyped] = useState("");
  const listsPeople = useHasRole("superadmin");
  const found = usePeopleSearch(typed);
  const chosen = $api.useQuery("get", "/api/users/{id}", byId(userId), {
    enabled: listsPeople && userId !== "",
  });
  const named = events
    .flatMap((event) => [
      { id: event.actor_id, username: event.actor_name, display_name: "" },
      {
        id: event.target_type === "user" ? event.target_id : "",
        username: event.target_name,
        display_name: "",
      },
    ])
    .filter(({ id }) => id !== "");

  if (userId) {
    const name = chosen.data?.username ?? [...found, ...named].find(({ id }) => id === userId)?.username;
    const clear = () => {
      setTyped("");
      onChange("");
    };
    return (
      <TextInput
        label="Person"
        readOnly
        value={name ?? "One person"}
        rightSectionPointerEvents="all"
        rightSection={<CloseButton aria-label="Show everyone" onClick={clear} />}
      />
    );
  }
  const people = [...found, ...named.filter(({ username }) => username.includes(typed.trim().toLowerCase()))];
  return (
    <SuggestField
      label="Person"
      placeholder="Anyone"
      value={typed}
      onChange={setTyped}
      // Text that was not picked filters nothing, so it must not stay as if it did.
      onBlur={() => setTyped("")}
      selectFirstOptionOnChange
      suggestions={people.map((person) => ({ value: person.username, note: person.display_name }))}
      onOptionSubmit={(picked) => onChange(people.find(({ username }) => username === picked)?.id ?? "")}
    />
  );
}
