#!/usr/bin/env bash
# Runs the pinned golangci-lint.
set -euo pipefail
source "$(dirname "$0")/pinned.sh"

linter=$(pinned github.com/golangci/golangci-lint/v2/cmd/golangci-lint v2.15.0)
exec "$linter" "$@"
