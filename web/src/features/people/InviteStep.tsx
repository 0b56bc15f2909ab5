import { Button, Stack } from "@mantine/core";
import { useState } from "react";
import { $api, byId } from "@/api/client";
import type { Schemas, User } from "@/api/types";
import { Form } from "@/components/Form";
import type { FormValues } from "@/components/formValues";
import { Section } from "@/components/Section";
import { ShownOnce } from "@/components/ShownOnce";
import { TextField, verbatim } from "@/components/TextField";
import { nameOf } from "@/format/person";
import { InvitationMessage } from "./InvitationLink";

/** The wizard's step. Every invitation stays on screen until it is left. */
export function InviteStep({ onDone }: { onDone: () => void }) {
  const [invited, setInvited] = useState<{ person: User; invitation: Schemas["Invitation"] }[]>([]);
  const create = $api.useMutation("post", "/api/users");
  const invite = $api.useMutation("post", "/api/users/{id}/invitation");

  async function submit(values: FormValues, form: HTMLFormElement) {
    const name = values.text("username");
    // If only the link failed last time, the person exists already.
    const added = create.data?.user;
    const person =
      added?.username === name && !invited.some((one) => one.person.id === added.id)
        ? added
        : (
            await create.mutateAsync({
              body: {
                username: name,
                email: name.includes("@") ? name : undefined,
                display_name: values.optional("display_name"),
                role: "user",
              },
            })
          ).user;
    setInvited([...invited, { person, invitation: await invite.mutateAsync(byId(person.id)) }]);
    form.reset();
  }

  return (
    <Stack gap="lg">
      <ShownOnce secrets={invited.map(({ invitation }) => invitation.message)}>
        {invited.map(({ person, invitation }) => (
          <Section key={person.id} title={`Pass this on to ${nameOf(person)}`} wide>
            <InvitationMessage invitation={invitation} />
          </Section>
        ))}
      </ShownOnce>
      <Section
        title={invited.length > 0 ? "Invite someone else" : "Invite people"}
        lead="Each gets a message with a link, which you pass on, so no mail server is needed. For a whole list, import it under People."
        wide
      >
        <Form
          submitLabel="Invite"
          cancelLabel="Skip"
          onCancel={invited.length > 0 ? undefined : onDone}
          onSubmit={submit}
        >
          <TextField name="display_name" label="Name (optional)" />
          <TextField name="username" label="Username or email" required {...verbatim} />
        </Form>
      </Section>
      {invited.length > 0 && (
        <Button ml="auto" onClick={onDone}>
          Finish
        </Button>
      )}
    </Stack>
  );
}
