import { Button, Group } from "@mantine/core";
import { $api, upload } from "@/api/client";
import { ErrorAlert } from "@/components/ErrorAlert";
import { FilePicker } from "@/components/FilePicker";
import { PersonAvatar } from "@/components/PersonAvatar";
import { Section } from "@/components/Section";
import { useToast } from "@/components/Toasts";
import { useMe } from "@/session/context";

export function PictureSection() {
  const me = useMe();
  const change = $api.useMutation("post", "/api/auth/me/avatar");
  const remove = $api.useMutation("delete", "/api/auth/me/avatar");
  const toast = useToast();
  return (
    <Section
      title="Picture"
      lead="JPEG, PNG, WebP or GIF, up to 20 MB. Location and camera details are removed."
    >
      <Group>
        <PersonAvatar person={me} size={72} alt="Your picture" />
        <FilePicker loading={change.isPending} onPick={(file) => change.mutate(upload("avatar", file))}>
          Upload a picture
        </FilePicker>
        {me.avatar_url && (
          <Button variant="subtle" onClick={() => toast.report(remove.mutateAsync({}), "Picture removed.")}>
            Remove picture
          </Button>
        )}
      </Group>
      {change.error && <ErrorAlert error={change.error} />}
    </Section>
  );
}
