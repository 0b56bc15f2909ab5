import { RouterProvider } from "@tanstack/react-router";
import { useState } from "react";
import { Toasts } from "@/components/Toasts";
import { LiveSession } from "@/features/live/LiveSession";
import { Reauthentication } from "@/features/reauthenticate/Reauthentication";
import { useMe } from "@/session/context";
import { createAppRouter } from "./router";

export function SignedIn() {
  // One router for each sign-in, so that it starts from the address as it is now.
  const [router] = useState(createAppRouter);
  return (
    <Toasts>
      <LiveSession key={useMe().session.id} />
      <RouterProvider router={router} />
      <Reauthentication />
    </Toasts>
  );
}
