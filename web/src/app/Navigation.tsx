import { Text } from "@mantine/core";
import {
  IconDoor,
  IconGauge,
  IconHistory,
  IconKey,
  IconLayoutGrid,
  IconSettings,
  IconTags,
  IconUserCircle,
  IconUsers,
} from "@tabler/icons-react";
import { Link } from "@tanstack/react-router";
import { useVersion } from "@/components/useVersion";
import { useRoles } from "@/session/context";
import classes from "./Navigation.module.css";

const personal = [
  { to: "/", label: "Home", icon: IconLayoutGrid },
  { to: "/account", label: "Account", icon: IconUserCircle },
  { to: "/keys", label: "API keys", icon: IconKey },
] as const;

const administration = [
  { to: "/overview", label: "Overview", icon: IconGauge, role: "admin" },
  { to: "/apps", label: "Apps", icon: IconDoor, role: "admin" },
  { to: "/people", label: "People", icon: IconUsers, role: "superadmin" },
  { to: "/groups", label: "Groups", icon: IconTags, role: "admin" },
  { to: "/audit", label: "Audit log", icon: IconHistory, role: "admin" },
  { to: "/settings", label: "Settings", icon: IconSettings, role: "superadmin" },
] as const;

type Entry = (typeof personal | typeof administration)[number];

export function Navigation({ onNavigate }: { onNavigate: () => void }) {
  const roles = useRoles();
  const version = useVersion();
  const allowed = administration.filter(({ role }) => roles.includes(role));
  const link = ({ to, label, icon: Icon }: Entry) => (
    <Link key={to} to={to} className={classes.link} onClick={onNavigate}>
      <Icon size={19} stroke={1.7} aria-hidden />
      {label}
    </Link>
  );
  return (
    <>
      {personal.filter(({ to }) => to === "/" || roles.length > 0).map(link)}
      {allowed.length > 0 && (
        <Text size="xs" fw={600} c="dimmed" px="sm" mt="lg" mb={4}>
          Administration
        </Text>
      )}
      {allowed.map(link)}
      <div className={classes.foot}>
        {roles.length > 0 && (
          <Link to="/api-reference" onClick={onNavigate}>
            API reference
          </Link>
        )}
        {version && <div>Version {version}</div>}
      </div>
    </>
  );
}
