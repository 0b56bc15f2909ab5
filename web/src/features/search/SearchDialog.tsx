import { Combobox, Text, TextInput, useCombobox } from "@mantine/core";
import { IconSearch } from "@tabler/icons-react";
import { useNavigate } from "@tanstack/react-router";
import { useEffect, useState } from "react";
import { messageOf } from "@/api/errors";
import { Dialog } from "@/components/Dialog";
import { verbatim } from "@/components/TextField";
import { useHasRole } from "@/session/context";
import classes from "./Search.module.css";
import { useResults } from "./useResults";

export function SearchDialog({ onClose }: { onClose: () => void }) {
  const [text, setText] = useState("");
  const [entered, setEntered] = useState(false);
  const { groups, pending, error } = useResults(text);
  const combobox = useCombobox({ opened: true });
  const navigate = useNavigate();
  const results = groups.flatMap((group) => group.results);
  const first = results[0]?.key;

  function go(key: string | undefined) {
    const chosen = results.find((result) => result.key === key);
    if (!chosen) return;
    onClose();
    void navigate(chosen.link);
  }

  useEffect(() => {
    if (first) combobox.selectFirstOption();
  }, [first, text]);

  // Enter straight after typing means the best match for that text, which may be on its way.
  useEffect(() => {
    if (!entered || pending) return;
    setEntered(false);
    go(first);
  });

  return (
    <Dialog title="Search" onClose={onClose}>
      <Combobox store={combobox} onOptionSubmit={go}>
        <Combobox.EventsTarget withExpandedAttribute>
          <TextInput
            aria-label="Search for"
            placeholder={useHasRole("superadmin") ? "A person, group, app or setting" : "A group or an app"}
            size="md"
            leftSection={<IconSearch size={18} aria-hidden />}
            data-autofocus
            value={text}
            onChange={(event) => setText(event.currentTarget.value)}
            onKeyDownCapture={(event) => {
              if (event.nativeEvent.isComposing) return;
              if (event.key === "Escape") onClose();
              if (event.key !== "Enter" || !pending) return;
              event.stopPropagation();
              event.preventDefault();
              setEntered(true);
            }}
            {...verbatim}
          />
        </Combobox.EventsTarget>
        <div className={classes.results}>
          <Combobox.Options aria-label="Results" hidden={results.length === 0}>
            {groups.map(({ label, results }) => (
              <Combobox.Group key={label} label={label}>
                {results.map(({ key, name, note }) => (
                  <Combobox.Option key={key} value={key}>
                    {name} {note && <span className={classes.note}>{note}</span>}
                  </Combobox.Option>
                ))}
              </Combobox.Group>
            ))}
          </Combobox.Options>
          <Text role="status" size="sm" c="dimmed">
            {error ? messageOf(error) : results.length === 0 && !pending && "Nothing matches."}
          </Text>
        </div>
      </Combobox>
    </Dialog>
  );
}
