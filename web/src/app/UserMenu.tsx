import { Box, Group, Menu, Text, UnstyledButton } from "@mantine/core";
import { IconChevronDown } from "@tabler/icons-react";
import { Link } from "@tanstack/react-router";
import { Described } from "@/components/Described";
import { PersonAvatar } from "@/components/PersonAvatar";
import { useToast } from "@/components/Toasts";
import { useNow } from "@/features/live/useNow";
import { nameOf } from "@/format/person";
import { duration } from "@/format/time";
import { recheckAccess } from "@/session/access";
import { useMe } from "@/session/context";
import { roleNames } from "@/session/roles";
import { signOut } from "@/session/transitions";

export function UserMenu() {
  const me = useMe();
  const toast = useToast();
  return (
    // Activity in any app moves the session's end, so the time left is asked for on opening.
    <Menu position="bottom-end" width={250} onOpen={recheckAccess}>
      <Menu.Target>
        <UnstyledButton aria-label={`User menu: ${nameOf(me)}`}>
          <Group gap="xs" wrap="nowrap">
            <PersonAvatar person={me} size={32} />
            <Text span size="sm" fw={500} visibleFrom="xs" maw="12rem" truncate>
              {nameOf(me)}
            </Text>
            <IconChevronDown size={16} aria-hidden />
          </Group>
        </UnstyledButton>
      </Menu.Target>
      <Menu.Dropdown c="var(--mantine-color-text)">
        <Box px="sm" py={6}>
          <Described name={nameOf(me)}>
            {me.session.limited ? "Signed in with an API key" : roleNames[me.role]}
            {me.session.expires_at && <TimeLeft until={me.session.expires_at} />}
          </Described>
        </Box>
        <Menu.Divider />
        {!me.session.limited && (
          <>
            <Menu.Item component={Link} to="/account">
              Account
            </Menu.Item>
            <Menu.Item component={Link} to="/keys">
              API keys
            </Menu.Item>
          </>
        )}
        <Menu.Item onClick={() => signOut().catch(toast.failed)}>Sign out</Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}

function TimeLeft({ until }: { until: string }) {
  return <div>Session: {duration(Date.parse(until) - useNow())} left</div>;
}
