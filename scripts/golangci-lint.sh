#!/usr/bin/env bash
# Runs the pinned golangci-lint, built once into a cache that every clone shares.
# It is not a `go tool`, which would put its hundreds of modules in go.mod.
set -euo pipefail

version=v2.15.0
folder=${XDG_CACHE_HOME:-$HOME/.cache}/stagedoor/golangci-lint-$version

if [ ! -x "$folder/golangci-lint" ]; then
	echo "Building golangci-lint $version into $folder; this happens once." >&2
	# CGO_ENABLED=0 shares the standard library's build with `make build`.
	CGO_ENABLED=0 GOBIN=$folder go install -trimpath "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$version"
fi
exec "$folder/golangci-lint" "$@"
