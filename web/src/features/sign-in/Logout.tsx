import { Button } from "@mantine/core";
import { base } from "@/api/base";
import { Doorway } from "@/components/Doorway";
import { Form } from "@/components/Form";
import { nameOf } from "@/format/person";
import { useMe } from "@/session/context";
import { signOut } from "@/session/transitions";

/** Where an app's "Sign out" link leads. It asks first, because any site can link here. */
export function Logout() {
  return (
    <Doorway
      title="Sign out?"
      lead={`You are signed in as ${nameOf(useMe())}. This signs you out of every app in this browser.`}
    >
      <Form submitLabel="Sign out" prominent onSubmit={signOut} />
      <Button component="a" href={base.href} variant="default" size="md">
        Stay signed in
      </Button>
    </Doorway>
  );
}
