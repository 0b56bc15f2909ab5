import { FirstAppStep } from "@/features/apps/FirstAppStep";
import { InviteStep } from "@/features/people/InviteStep";
import { KeyStep } from "@/features/wizard/KeyStep";
import { NameStep, ThemeStep } from "@/features/wizard/SettingSteps";
import { Wizard } from "@/features/wizard/Wizard";

export const WelcomePage = () => <Wizard steps={[NameStep, ThemeStep, KeyStep, FirstAppStep, InviteStep]} />;
