import { Text } from "@mantine/core";
import { useEffect } from "react";
import { currentRoute, nextPage, replaceRoute } from "@/api/base";
import { DevLogin } from "@/components/DevLogin";
import { Doorway } from "@/components/Doorway";
import type { Notice } from "@/session/access";
import { useOptions } from "@/session/context";
import { LoginNotice } from "./LoginNotice";
import { PasswordLogin } from "./PasswordLogin";

export function Login({ notice }: { notice?: Notice }) {
  const { name, dev_login } = useOptions();

  useEffect(() => {
    // Otherwise signing in here would lead straight to "Sign out?".
    if (currentRoute() === "/logout") replaceRoute("/login");
  }, []);

  return (
    <Doorway
      title={`Sign in to ${name}`}
      lead={
        nextPage()
          ? "You will go straight on to the page that you asked for."
          : "One sign-in for all of your team’s tools."
      }
    >
      {notice && <LoginNotice notice={notice} />}
      <PasswordLogin />
      {dev_login && <DevLogin />}
      <Text size="sm" c="dimmed">
        Forgotten your password? Ask your administrator to reset it.
      </Text>
    </Doorway>
  );
}
