import { Combobox, Pill, PillsInput, useCombobox } from "@mantine/core";
import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from "react";
import { count } from "@/format/count";
import { useFieldProblem } from "./Form";
import { matchingNames } from "./matchingNames";
import { verbatim } from "./TextField";
import { sameName, useGroups } from "./useGroups";

interface Props {
  name: string;
  label?: ReactNode;
  description?: ReactNode;
  defaultValue?: string[];
  /** Words the choice of a name that no group has, where that does not make a group. */
  newLabel?: (name: string) => string;
}

const LISTED = 50;

/** Picks groups by name, and submits them separated by commas. A new name takes a choice of its own. */
export function GroupsField({
  name,
  label = "Groups",
  description,
  defaultValue = [],
  newLabel = (name) => `Make a new group “${name}”`,
}: Props) {
  const existing = useGroups()?.map((group) => group.name);
  const [chosen, setChosen] = useState(defaultValue);
  const [text, setText] = useState("");
  const input = useRef<HTMLInputElement>(null);
  const combobox = useCombobox({ onDropdownClose: () => combobox.resetSelectedOption() });

  const typed = text.trim();
  const unchosen = (existing ?? []).filter((group) => !chosen.some((one) => sameName(one, group)));
  const matches = matchingNames(unchosen, typed);
  const exact = [...chosen, ...(existing ?? [])].find((group) => sameName(group, typed));
  const isNew = existing !== undefined && typed !== "" && !exact && !typed.includes(",");
  const best = typed === "" ? undefined : matches[0];

  useEffect(() => {
    // Saving without a half-typed group could leave an app open to everyone.
    input.current?.setCustomValidity(typed ? "Choose a group from the list, or clear this text." : "");
    if (best) combobox.selectFirstOption();
    else combobox.resetSelectedOption();
  }, [typed, best]);

  function add(group: string) {
    if (!chosen.includes(group)) setChosen([...chosen, group]);
    setText("");
    combobox.closeDropdown();
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.nativeEvent.isComposing) return;
    // A key that is held to clear the text must not go on to the groups.
    if (event.key === "Backspace" && text === "" && !event.repeat) setChosen(chosen.slice(0, -1));
    if (event.key === ",") event.preventDefault();
    if (event.key === "," && exact) add(exact);
    if (event.key !== "Enter" || typed === "") return;
    event.preventDefault();
    // Mantine takes an option that is marked, which the one for a new name is only after an arrow key.
    if (combobox.dropdownOpened && combobox.getSelectedOptionIndex() !== -1) return;
    const group = exact ?? best;
    if (group) add(group);
    else combobox.openDropdown();
  }

  return (
    <Combobox
      store={combobox}
      onOptionSubmit={add}
      // A portal would land behind a dialog, and a list that opened downwards would cover its buttons.
      withinPortal={false}
      floatingStrategy="fixed"
      position="top"
      shadow="md"
    >
      <Combobox.DropdownTarget>
        <PillsInput
          label={label}
          description={description}
          error={useFieldProblem(name)}
          onClick={() => combobox.openDropdown()}
        >
          <Pill.Group>
            {chosen.map((group) => (
              <Pill
                key={group}
                withRemoveButton
                onRemove={() => setChosen(chosen.filter((one) => one !== group))}
              >
                {group}
              </Pill>
            ))}
            <Combobox.EventsTarget withExpandedAttribute>
              <PillsInput.Field
                ref={input}
                placeholder="Choose or type a name"
                miw="10rem"
                value={text}
                onChange={(event) => {
                  setText(event.currentTarget.value);
                  combobox.openDropdown();
                }}
                onKeyDown={onKeyDown}
                onFocus={() => combobox.openDropdown()}
                onBlur={() => (exact ? add(exact) : combobox.closeDropdown())}
                {...verbatim}
              />
            </Combobox.EventsTarget>
          </Pill.Group>
        </PillsInput>
      </Combobox.DropdownTarget>
      <Combobox.Dropdown>
        <Combobox.Options aria-label="Suggestions" mah={200} style={{ overflowY: "auto" }}>
          {matches.slice(0, LISTED).map((group) => (
            <Combobox.Option key={group} value={group}>
              {group}
            </Combobox.Option>
          ))}
          {isNew && (
            <Combobox.Option value={typed} fw={600}>
              {newLabel(typed)}
            </Combobox.Option>
          )}
          {matches.length > LISTED && (
            <Combobox.Option value="" disabled>
              Type to search {count(matches.length - LISTED, "more group")}
            </Combobox.Option>
          )}
          {matches.length === 0 && !isNew && (
            <Combobox.Option value="" disabled>
              {typed.includes(",") ? "Add one group at a time" : exact ? "Already chosen" : "Type a new name"}
            </Combobox.Option>
          )}
        </Combobox.Options>
      </Combobox.Dropdown>
      <input type="hidden" name={name} value={chosen.join(",")} />
    </Combobox>
  );
}
