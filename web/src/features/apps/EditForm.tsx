import { type ComponentProps, createContext, use, useEffect, useId, useRef, useState } from "react";
import { Form } from "@/components/Form";

/** Tells the page whether the form with this id holds edits that are not saved. */
export const ReportUnsaved = createContext<(form: string, unsaved: boolean) => void>(() => {});

/** A form for an app's settings, whose edits the page keeps across tabs and warns of on leaving. */
export function EditForm({ onSubmit, ...form }: ComponentProps<typeof Form>) {
  const id = useId();
  const report = use(ReportUnsaved);
  const frame = useRef<HTMLDivElement>(null);
  const saved = useRef("");
  // A count, so that each event renders again: a field's hidden value changes only with that render.
  const [touches, setTouches] = useState(0);
  const touch = () => setTouches((count) => count + 1);

  function noteSaved() {
    if (touches === 0) saved.current = contentsOf(frame.current);
  }

  useEffect(() => {
    noteSaved();
    report(id, contentsOf(frame.current) !== saved.current);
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
