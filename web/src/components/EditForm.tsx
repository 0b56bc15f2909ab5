import {
  type ComponentProps,
  createContext,
  type ReactNode,
  use,
  useCallback,
  useEffect,
  useId,
  useRef,
  useState,
} from "react";
import { Form } from "./Form";
import { LeaveGuard } from "./LeaveGuard";

/** Tells the page whether the form with this id holds edits that are not saved. */
export const ReportUnsaved = createContext<(form: string, unsaved: boolean) => void>(() => {});

/** Leaving the page asks first while any EditForm beneath this holds edits. */
export function GuardEdits({ children }: { children: ReactNode }) {
  const [unsaved, setUnsaved] = useState<string[]>([]);
  const report = useCallback((form: string, isUnsaved: boolean) => {
    setUnsaved((before) => {
      if (before.includes(form) === isUnsaved) return before;
      return isUnsaved ? [...before, form] : before.filter((id) => id !== form);
    });
  }, []);
  return (
    <ReportUnsaved value={report}>
      {children}
      {unsaved.length > 0 && (
        <LeaveGuard
          title="Leave without saving?"
          consequence="Your changes will be lost."
          confirmLabel="Discard changes"
        />
      )}
    </ReportUnsaved>
  );
}

/** A form for settings, which tells the page of edits that leaving would lose. */
export function EditForm({ onSubmit, ...form }: ComponentProps<typeof Form>) {
  const id = useId();
  const report = use(ReportUnsaved);
  const frame = useRef<HTMLDivElement>(null);
  const saved = useRef("");
  // A count, so that each event renders again.
  const [touches, setTouches] = useState(0);
  const touch = () => setTouches((count) => count + 1);

  function noteSaved() {
    if (touches === 0) saved.current = contentsOf(frame.current);
  }

  useEffect(() => {
    function compare() {
      noteSaved();
      report(id, contentsOf(frame.current) !== saved.current);
    }
    compare();
    // A hidden value, such as the chosen groups, changes after the event and sends none of its own.
    const observer = new MutationObserver(compare);
    if (frame.current) observer.observe(frame.current, { subtree: true, attributeFilter: ["value"] });
    return () => observer.disconnect();
  });
  useEffect(() => () => report(id, false), [id, report]);

  return (
    // Some fields get their options late, so the saved values are read again as the first edit begins.
    <div
      ref={frame}
      onFocusCapture={noteSaved}
      onChangeCapture={touch}
      onClickCapture={touch}
      onKeyUpCapture={touch}
    >
      <Form {...form} onSubmit={(values, element) => onSubmit(values, element).then(() => setTouches(0))} />
    </div>
  );
}

function contentsOf(frame: HTMLElement | null): string {
  const form = frame?.querySelector("form");
  return form ? JSON.stringify([...new FormData(form)]) : "";
}
