import { Banner } from "@/components/Banner";
import { useOptions } from "@/session/context";

export function ModeBanners() {
  const { auth_enabled, dev_login } = useOptions();
  if (auth_enabled && !dev_login) return null;
  return (
    <Banner label="Server mode">
      {!auth_enabled && (
        <span>
          <b>The gate is open.</b> With <code>--auth-enabled=false</code>, anyone reaches the apps without
          signing in.
        </span>
      )}
      {dev_login && (
        <span>
          <b>Development mode.</b> With <code>--dev</code>, anyone on this machine can act as the dev user.
        </span>
      )}
    </Banner>
  );
}
