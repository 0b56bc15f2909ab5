import { ActionIcon, Button, Menu } from "@mantine/core";
import { IconChevronDown, IconDots } from "@tabler/icons-react";
import { createContext, type ReactNode, use, useRef, useState } from "react";

/** Either does something at once, or opens a dialog. */
export interface RowAction {
  label: string;
  run?: () => void;
  dialog?: (close: () => void) => ReactNode;
  danger?: boolean;
  hidden?: boolean;
}

interface Props {
  name: string;
  actions: RowAction[];
  /** Spells the button out, for a menu that stands outside a list. */
  labelled?: boolean;
  disabled?: boolean;
}

const ShowDialog = createContext<((action: RowAction) => void) | undefined>(undefined);

/** Holds the dialogs of a filtered list. An action may take its own row away, and still have a password to show. */
export function RowDialogs({ children }: { children: ReactNode }) {
  const [chosen, setChosen] = useState<RowAction>();
  return (
    <ShowDialog value={setChosen}>
      {children}
      {chosen?.dialog?.(() => setChosen(undefined))}
    </ShowDialog>
  );
}

/** The actions on one row of a list. */
export function RowMenu({ name, actions, labelled, disabled }: Props) {
  const button = useRef<HTMLButtonElement>(null);
  const [chosen, setChosen] = useState<RowAction>();
  const show = use(ShowDialog) ?? setChosen;

  function choose(action: RowAction) {
    // The menu is about to go, so a dialog must hand focus back to its button.
    button.current?.focus();
    show(action);
    action.run?.();
  }

  return (
    <>
      <Menu position="bottom-end">
        <Menu.Target>
          {labelled ? (
            <Button
              ref={button}
              variant="default"
              disabled={disabled}
              aria-label={`Actions for ${name}`}
              rightSection={<IconChevronDown size={16} aria-hidden />}
            >
              Actions
            </Button>
          ) : (
            <ActionIcon ref={button} variant="subtle" color="gray" aria-label={`Actions for ${name}`}>
              <IconDots size={18} aria-hidden />
            </ActionIcon>
          )}
        </Menu.Target>
        <Menu.Dropdown>
          {actions
            .filter((action) => !action.hidden)
            .map((action) => (
              <Menu.Item
                key={action.label}
                c={action.danger ? "var(--mantine-color-error)" : undefined}
                onClick={() => choose(action)}
              >
                {action.label}
              </Menu.Item>
            ))}
        </Menu.Dropdown>
      </Menu>
      {chosen?.dialog?.(() => setChosen(undefined))}
    </>
  );
}
