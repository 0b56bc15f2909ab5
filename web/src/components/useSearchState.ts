import { useNavigate, useSearch } from "@tanstack/react-router";
import { useState } from "react";

export type Search = Record<string, string | undefined>;

/** For the router, whose own format is JSON: it would turn `123` into a number, and put quotes in addresses. */
export const plainSearch = {
  parseSearch: (text: string): Search => Object.fromEntries(new URLSearchParams(text)),
  stringifySearch(search: Search): string {
    const pairs = Object.entries(search).flatMap(([name, value]) =>
      value === undefined ? [] : [[name, value]],
    );
    return pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : "";
  },
};

/** Keeps a tab, a filter or a search in the address. It replaces the history entry, so Back leaves the page. */
export function useSearchParam(name: string, fallback = ""): [string, (value: string) => void] {
  const stored = useSearch({ strict: false, select: (search: Search) => search[name] });
  const navigate = useNavigate();
  // The router answers a moment later, and a text field that waited for it would lose its caret.
  const [pending, setPending] = useState<string>();

  function set(value: string) {
    setPending(value);
    void navigate({
      to: ".",
      search: (others: Search) => ({ ...others, [name]: value === fallback ? undefined : value }),
      replace: true,
      resetScroll: false,
      ignoreBlocker: true,
    }).finally(() => setPending((latest) => (latest === value ? undefined : latest)));
  }

  return [pending ?? stored ?? fallback, set];
}
