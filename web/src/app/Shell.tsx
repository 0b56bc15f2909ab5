import { Burger } from "@mantine/core";
import { Link, Outlet } from "@tanstack/react-router";
import { Suspense, useRef, useState } from "react";
import { Wordmark } from "@/components/Wordmark";
import { PendingRoleNotice } from "@/features/factors/PendingRoleNotice";
import { SearchButton } from "@/features/search/SearchButton";
import { useHasRole, useMe, useOptions } from "@/session/context";
import { Navigation } from "./Navigation";
import classes from "./Shell.module.css";
import { UserMenu } from "./UserMenu";

export function Shell() {
  const { name } = useOptions();
  const { pending_role } = useMe();
  const isAdmin = useHasRole("admin");
  const [menuOpen, setMenuOpen] = useState(false);
  const main = useRef<HTMLElement>(null);
  return (
    <div className={classes.shell}>
      <header className={classes.header}>
        {/* A button, because <base> would resolve a link to "#main" against the home page. */}
        <button type="button" className={classes.skip} onClick={() => main.current?.focus()}>
          Skip to content
        </button>
        <Burger
          hiddenFrom="sm"
          size="sm"
          color="white"
          opened={menuOpen}
          aria-label="Menu"
          aria-expanded={menuOpen}
          onClick={() => setMenuOpen(!menuOpen)}
        />
        <Link to="/" className={classes.brand}>
          <Wordmark />
        </Link>
        <span className={classes.name}>{name !== "Stagedoor" && <span>{name}</span>}</span>
        {isAdmin && <SearchButton />}
        <UserMenu />
      </header>
      <nav aria-label="Main" className={classes.nav} data-open={menuOpen || undefined}>
        <Navigation onNavigate={() => setMenuOpen(false)} />
      </nav>
      <main ref={main} tabIndex={-1} className={classes.main}>
        {pending_role && <PendingRoleNotice role={pending_role} />}
        <Suspense>
          <Outlet />
        </Suspense>
      </main>
    </div>
  );
}
