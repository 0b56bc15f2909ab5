import { IconBrandGithub, IconBrandGoogle, IconBrandWindows, IconId } from "@tabler/icons-react";
import type { Schemas } from "@/api/types";

const icons = { github: IconBrandGithub, google: IconBrandGoogle, microsoft: IconBrandWindows, oidc: IconId };

export function ProviderIcon({ kind }: { kind: Schemas["ProviderKind"] }) {
  const Icon = icons[kind];
  return <Icon size={18} aria-hidden />;
}
