/** Where these pages live, ending in a slash. The server writes it into <base href>. */
export const base = new URL(document.baseURI);

/** The route in the address bar, without the base path: "/keys". */
export function currentRoute(): string {
  return `/${location.pathname.slice(base.pathname.length)}`;
}

/** Changes the route that the address bar shows, with no page load and no new history entry. */
export function replaceRoute(route: string) {
  history.replaceState(null, "", new URL(`.${route}`, base));
}

/** The page that the gate turned this browser away from, if it did. */
export function nextPage(): string | null {
  return new URLSearchParams(location.search).get("next") || null;
}
