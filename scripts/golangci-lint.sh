#!/usr/bin/env bash
# Runs the pinned golangci-lint.
set -euo pipefail
source "$(dirname "$0")/pinned.sh"

linter=$(pinned github.com/golangci/golangci-lint/v2/cmd/golangci-lint v2.15.0)
# With the flags of `make build`, the packages that it has to compile come from that cache, in any clone.
CGO_ENABLED=0 GOFLAGS="${GOFLAGS:-} -trimpath" exec "$linter" "$@"
