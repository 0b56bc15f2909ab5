import {
  createBrowserHistory,
  createRootRoute,
  createRoute,
  createRouter,
  lazyRouteComponent,
  Navigate,
  Outlet,
  type RouteComponent,
  useMatches,
} from "@tanstack/react-router";
import { base } from "@/api/base";
import type { Role } from "@/api/types";
import { plainSearch, type Search } from "@/components/useSearchState";
import { HomePage } from "@/features/home/HomePage";
import { useHasRole } from "@/session/context";
import { NotAllowed, NotFound } from "./DeadEnds";
import { Shell } from "./Shell";

function Frame() {
  const alone = useMatches({ select: (matches) => matches.some(({ staticData }) => staticData.alone) });
  return alone ? <Outlet /> : <Shell />;
}

const root = createRootRoute({
  component: Frame,
  notFoundComponent: NotFound,
  validateSearch: (search: Search) => search,
});

/** A page that asks one question, with no shell around it. */
function lonePage<Path extends string>(path: Path, component: RouteComponent) {
  return createRoute({ getParentRoute: () => root, path, component, staticData: { alone: true } });
}

function openPage<Path extends string>(path: Path, component: RouteComponent) {
  return createRoute({ getParentRoute: () => root, path, component });
}

function page<Path extends string>(path: Path, Component: RouteComponent, role: Role = "readonly") {
  const Guarded = () => (useHasRole(role) ? <Component /> : <NotAllowed role={role} />);
  // The router then fetches the page before showing it, which spares the pause of a Suspense fallback.
  Guarded.preload = Component.preload;
  return openPage(path, Guarded);
}

const GoHome = () => <Navigate to="/" replace />;

// biome-ignore format: a table of routes reads best with one on each line
const routeTree = root.addChildren([
  openPage("/", HomePage),
  openPage("/login", GoHome),
  openPage("/setup", GoHome),
  openPage("/step-up", GoHome),
  lonePage("/consent", lazyRouteComponent(() => import("@/features/programs/ConsentPage"), "ConsentPage")),
  lonePage("/device", lazyRouteComponent(() => import("@/features/programs/DevicePage"), "DevicePage")),
  page("/account", lazyRouteComponent(() => import("./AccountPage"), "AccountPage")),
  page("/confirm-email", lazyRouteComponent(() => import("@/features/email/ConfirmEmailPage"), "ConfirmEmailPage")),
  page("/keys", lazyRouteComponent(() => import("@/features/keys/KeysPage"), "KeysPage")),
  page("/api-reference", lazyRouteComponent(() => import("@/features/reference/ReferencePage"), "ReferencePage")),
  page("/overview", lazyRouteComponent(() => import("@/features/overview/OverviewPage"), "OverviewPage"), "admin"),
  page("/apps", lazyRouteComponent(() => import("@/features/apps/AppsPage"), "AppsPage"), "admin"),
  page("/apps/$id", lazyRouteComponent(() => import("@/features/apps/AppPage"), "AppPage"), "admin"),
  page("/groups", lazyRouteComponent(() => import("@/features/groups/GroupsPage"), "GroupsPage"), "admin"),
  page("/groups/$id", lazyRouteComponent(() => import("@/features/groups/GroupPage"), "GroupPage"), "admin"),
  page("/audit", lazyRouteComponent(() => import("@/features/audit/AuditPage"), "AuditPage"), "admin"),
  page("/people", lazyRouteComponent(() => import("./PeoplePage"), "PeoplePage"), "superadmin"),
  page("/people/$id", lazyRouteComponent(() => import("./PersonPage"), "PersonPage"), "superadmin"),
  page("/settings", lazyRouteComponent(() => import("./SettingsPage"), "SettingsPage"), "superadmin"),
  page("/welcome", lazyRouteComponent(() => import("./WelcomePage"), "WelcomePage"), "superadmin"),
]);

const history = createBrowserHistory();

export function createAppRouter() {
  return createRouter({
    routeTree,
    history,
    ...plainSearch,
    basepath: base.pathname,
    // A page that fails to load goes to the app's own ErrorBoundary.
    disableGlobalCatchBoundary: true,
  });
}

declare module "@tanstack/react-router" {
  interface StaticDataRouteOption {
    alone?: boolean;
  }
  interface Register {
    router: ReturnType<typeof createAppRouter>;
  }
}
