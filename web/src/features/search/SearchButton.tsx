import { UnstyledButton } from "@mantine/core";
import { useHotkeys } from "@mantine/hooks";
import { IconSearch } from "@tabler/icons-react";
import { useState } from "react";
import classes from "./Search.module.css";
import { SearchDialog } from "./SearchDialog";

export function SearchButton() {
  const [open, setOpen] = useState(false);
  // Going elsewhere would throw away what another dialog holds.
  const show = () => document.querySelector("dialog[open]") ?? setOpen(true);
  useHotkeys([["mod+K", show]], []);
  return (
    <>
      <UnstyledButton
        className={classes.button}
        aria-label="Search"
        aria-keyshortcuts="Control+K Meta+K"
        onClick={show}
      >
        <IconSearch size={18} aria-hidden />
        <span>Search</span>
        <kbd aria-hidden>{/Mac|iPad/.test(navigator.userAgent) ? "⌘ K" : "Ctrl K"}</kbd>
      </UnstyledButton>
      {open && <SearchDialog onClose={() => setOpen(false)} />}
    </>
  );
}
