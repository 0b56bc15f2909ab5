import { Notification } from "@mantine/core";
import { createContext, type ReactNode, use, useEffect, useState } from "react";
import { isApiError, messageOf } from "@/api/errors";

interface Toast {
  message: string;
  failed?: boolean;
}

const SHOWN_MS = 5000;
const ShowToast = createContext<(toast: Toast) => void>(() => {});

export function useToast() {
  const show = use(ShowToast);
  const done = (message: string) => show({ message });
  const failed = (error: unknown) => {
    if (!isApiError(error, "cancelled")) show({ message: messageOf(error), failed: true });
  };
  /** Tells how an action went that has no form of its own. */
  const report = (action: Promise<unknown>, success: string) => action.then(() => done(success), failed);
  return { done, failed, report };
}

export function Toasts({ children }: { children: ReactNode }) {
  const [toast, setToast] = useState<Toast>();

  useEffect(() => {
    // A failure stays until it has been read and dismissed.
    if (!toast || toast.failed) return;
    const timer = setTimeout(() => setToast(undefined), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [toast]);

  return (
    <ShowToast value={setToast}>
      {children}
      <div aria-live="polite">
        {toast && (
          <Notification
            role={toast.failed ? "alert" : "status"}
            color={toast.failed ? "red" : "green"}
            withBorder
            closeButtonProps={{ "aria-label": "Dismiss" }}
            onClose={() => setToast(undefined)}
            pos="fixed"
            right={16}
            bottom={16}
            maw="min(26rem, 100vw - 2rem)"
            styles={{ root: { zIndex: 200 }, description: { color: "inherit" } }}
          >
            {toast.message}
          </Notification>
        )}
      </div>
    </ShowToast>
  );
}
