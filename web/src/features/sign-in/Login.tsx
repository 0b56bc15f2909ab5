import { useEffect, useState } from "react";
import { currentRoute, nextPage, replaceRoute } from "@/api/base";
import type { SecondFactor } from "@/api/errors";
import { Doorway } from "@/components/Doorway";
import type { Notice } from "@/session/access";
import { useOptions } from "@/session/context";
import { useProviders } from "@/session/providers";
import { useAskingApp } from "@/session/useAskingApp";
import { ForgotPassword } from "./ForgotPassword";
import { KeyLogin } from "./KeyLogin";
import { type Detour, LoginFooter } from "./LoginFooter";
import { LoginNotice } from "./LoginNotice";
import { OtherWays } from "./OtherWays";
import { PasswordLogin } from "./PasswordLogin";
import { ProviderFailure } from "./ProviderFailure";
import { RememberMe } from "./RememberMe";
import { SecondFactorStep } from "./SecondFactorStep";
import { secondFactorIn } from "./secondFactor";
import { useArrivalParams } from "./useArrivalParams";

function lead(app?: string) {
  if (app) {
    return (
      <>
        <b>{app}</b> asks you to sign in. You will go straight back to it.
      </>
    );
  }
  return nextPage()
    ? "You will go straight on to the page that you asked for."
    : "One sign-in for all of your team’s tools.";
}

export function Login({ notice }: { notice?: Notice }) {
  const { name, hide_password_form } = useOptions();
  const providers = useProviders();
  const [wantsPassword, setWantsPassword] = useState(false);
  // Away from the public address no provider works, and the form is the way in.
  const passwordHidden = hide_password_form && providers.length > 0 && !wantsPassword;
  const app = useAskingApp();
  const arrival = useArrivalParams();
  const [step, setStep] = useState<Detour | SecondFactor | undefined>(secondFactorIn(arrival));
  const [remember, setRemember] = useState(false);
  const back = () => setStep(undefined);

  useEffect(() => {
    // Otherwise signing in here would lead straight to "Sign out?".
    if (currentRoute() === "/logout") replaceRoute("/login");
  }, []);

  // Every way in can end in a refused cookie, and only the first screen explains that.
  const [explained, setExplained] = useState(notice);
  if (notice !== explained) {
    setExplained(notice);
    back();
  }

  if (step === "key") return <KeyLogin onBack={back} />;
  if (step === "forgot") return <ForgotPassword onBack={back} />;
  if (step) return <SecondFactorStep needed={step} remember={remember} onBack={back} />;
  return (
    <Doorway title={`Sign in to ${name}`} lead={lead(app)}>
      {notice && <LoginNotice notice={notice} />}
      <ProviderFailure arrival={arrival} />
      {!passwordHidden && (
        <PasswordLogin remember={remember} onRemember={setRemember} onSecondFactor={setStep} />
      )}
      <OtherWays remember={remember} alone={passwordHidden} />
      {passwordHidden && <RememberMe checked={remember} onChange={setRemember} />}
      <LoginFooter
        forApp={app !== undefined}
        onChoose={setStep}
        onShowPassword={passwordHidden ? () => setWantsPassword(true) : undefined}
      />
    </Doorway>
  );
}
