import { Avatar } from "@mantine/core";
import type { User } from "@/api/types";
import { initials, nameOf } from "@/format/person";

interface Props {
  person: Pick<User, "avatar_url" | "display_name" | "username">;
  size?: number;
  /** Leave it out where the name stands beside the picture. */
  alt?: string;
}

export function PersonAvatar({ person, size = 36, alt = "" }: Props) {
  return (
    <Avatar src={person.avatar_url} alt={alt} aria-hidden={!alt} size={size} color="plum">
      {initials(nameOf(person))}
    </Avatar>
  );
}
