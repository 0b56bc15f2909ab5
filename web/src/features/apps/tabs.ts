import type { ComponentType } from "react";
import type { App } from "@/api/types";
import type { AppTab } from "@/components/links";
import { AccessSection } from "./AccessSection";
import { ClientSwitchSection } from "./ClientSwitchSection";
import { ClientTab } from "./ClientTab";
import { ConnectionSection } from "./ConnectionSection";
import { DeleteSection } from "./DeleteSection";
import { DetailsSection } from "./DetailsSection";
import { ExemptionsSection } from "./ExemptionsSection";
import { HeadersSection } from "./HeadersSection";
import { ModeSection } from "./ModeSection";
import { ObservationsSection } from "./ObservationsSection";
import { PeopleSection } from "./PeopleSection";
import { ProgramsTab } from "./ProgramsTab";
import { ReadingSection } from "./ReadingSection";
import { RefusalsSection } from "./RefusalsSection";
import { RoutesSection } from "./RoutesSection";
import { RulesSection } from "./RulesSection";
import { SetupSection } from "./SetupSection";
import { SignedIdentitySection } from "./SignedIdentitySection";
import { SnippetSection } from "./SnippetSection";
import { TesterSection } from "./TesterSection";
import { TroubleNotice } from "./TroubleNotice";
import { UpstreamLoginSection } from "./UpstreamLoginSection";
import { UpstreamSection } from "./UpstreamSection";

export interface Tab {
  /** As in the address. */
  id: AppTab;
  label: string;
  sections: ComponentType<{ app: App }>[];
}

const entry = [TroubleNotice, PeopleSection, RefusalsSection, AccessSection];
const openId: Tab = { id: "openid", label: "OpenID", sections: [ClientTab] };

// biome-ignore format: a table of tabs reads best with one on each line
const withSite: Tab[] = [
  { id: "access", label: "Access", sections: [...entry, RulesSection, ReadingSection, ExemptionsSection, TesterSection] },
  openId,
  { id: "connect", label: "Connect", sections: [ConnectionSection, SetupSection, SnippetSection, SignedIdentitySection] },
  { id: "upstream", label: "Upstream", sections: [UpstreamSection, HeadersSection, UpstreamLoginSection, RoutesSection] },
  { id: "programs", label: "Programs", sections: [ProgramsTab] },
  { id: "observe", label: "Observe", sections: [ModeSection, ObservationsSection] },
  { id: "details", label: "Details", sections: [DetailsSection, ClientSwitchSection, DeleteSection] },
];

/** A client with no address has nothing for the gate to guard. */
const withoutSite: Tab[] = [
  { id: "access", label: "Access", sections: entry },
  openId,
  { id: "details", label: "Details", sections: [DetailsSection, DeleteSection] },
];

export function tabsOf(app: App): Tab[] {
  if (!app.oidc) return withSite.filter((tab) => tab !== openId);
  return app.url ? withSite : withoutSite;
}
