import { useIsFetching, useQueryClient } from "@tanstack/react-query";
import { useLocation } from "@tanstack/react-router";
import { useEffect, useRef } from "react";

/** Scrolls to the section that the address names, once the lists above it have loaded. The router tries too early. */
export function useScrollToSection() {
  const hash = useLocation({ select: (location) => location.hash });
  const reached = useRef("");
  const client = useQueryClient();
  const fetching = useIsFetching();
  useEffect(() => {
    // The client also knows of the requests that began with this render.
    if (fetching > 0 || client.isFetching() > 0 || reached.current === hash) return;
    reached.current = hash;
    if (hash) document.getElementById(hash)?.scrollIntoView();
  }, [hash, fetching, client]);
}
