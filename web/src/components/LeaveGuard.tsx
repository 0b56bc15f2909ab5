import { useBlocker } from "@tanstack/react-router";
import type { ComponentProps } from "react";
import { ConfirmDialog } from "./ConfirmDialog";

type Place = { pathname: string };
const leavesPage = ({ current, next }: { current: Place; next: Place }) => current.pathname !== next.pathname;

/** While it is rendered, leaving the page asks first. On a reload the browser asks in its own words. */
export function LeaveGuard(question: Omit<ComponentProps<typeof ConfirmDialog>, "onConfirm" | "onClose">) {
  const blocker = useBlocker({ shouldBlockFn: leavesPage, withResolver: true });
  if (blocker.status !== "blocked") return null;
  return <ConfirmDialog {...question} onConfirm={async () => blocker.proceed()} onClose={blocker.reset} />;
}
