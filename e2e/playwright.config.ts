import { defineConfig } from "@playwright/test";
import { findChromium } from "./support/programs";

// The first line spares each new window a costly pop-up that no test uses. Chromium heeds only one such
// list, so the rest repeats what matters of Playwright's own.
const disabledFeatures = [
  "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup",
  "AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,PaintHolding,Translate",
  "HttpsUpgrades,HttpsFirstBalancedModeAutoEnable,AvoidCorsURLLoaderRestartOnRedirect",
  "MediaRouter,OptimizationHints,NetworkTimeServiceQuerying,PreconnectToSearch,AimEnabled,LensOverlay",
];

export default defineConfig({
  testDir: ".",
  outputDir: "test-results",
  fullyParallel: true,
  workers: 2,
  forbidOnly: process.env.CI === "true",
  timeout: 90_000,
  expect: { timeout: 10_000 },
  reporter: "list",
  use: {
    actionTimeout: 15_000,
    // No transitions, so axe never measures a colour on its way to another.
    contextOptions: { reducedMotion: "reduce" },
    // The https tests make their own certificate.
    ignoreHTTPSErrors: true,
    screenshot: "only-on-failure",
    launchOptions: {
      executablePath: findChromium(),
      args: [
        // Made-up hosts lead to this machine, and no other name leads anywhere.
        "--host-resolver-rules=MAP *.test 127.0.0.1, MAP localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        "--no-proxy-server",
        "--disable-quic",
        "--disable-gpu",
        `--disable-features=${disabledFeatures.join(",")}`,
      ],
    },
  },
});
