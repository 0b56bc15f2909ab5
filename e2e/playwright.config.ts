import { defineConfig } from "@playwright/test";
import { findChromium } from "./support/programs";

export default defineConfig({
  testDir: ".",
  outputDir: "test-results",
  fullyParallel: true,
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
      ],
    },
  },
});
