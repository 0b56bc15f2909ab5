import { defineConfig } from "@playwright/test";
import config from "../playwright.config";

// The main configuration takes only *.spec.ts, which keeps this folder out of make test.
export default defineConfig({ ...config, testDir: ".", testMatch: "*.conformance.ts" });
