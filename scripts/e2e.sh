#!/usr/bin/env bash
# Runs the browser tests in the system's Chromium, or else in Playwright's own.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/find.sh

if find_chromium >/dev/null || playwright_has_browser || npx playwright install chromium; then
	exec npm run e2e -- "$@"
fi
skipped "every browser test: Chromium is not installed and Playwright could not download its own."
