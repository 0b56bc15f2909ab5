import { useMe } from "@/session/context";

export function SignedInAs() {
  const { display_name, username } = useMe();
  return `You are signed in as ${display_name ? `${display_name} (${username})` : username}.`;
}
