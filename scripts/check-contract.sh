#!/usr/bin/env bash
# Fails if openapi.yaml would break a client of the released contract.
# The pinned oasdiff is built once into a cache that every clone shares.
set -euo pipefail
cd "$(dirname "$0")/.."

version=v1.39.0
folder=${XDG_CACHE_HOME:-$HOME/.cache}/stagedoor/oasdiff-$version

if [ ! -x "$folder/oasdiff" ]; then
	echo "Building oasdiff $version into $folder; this happens once." >&2
	# CGO_ENABLED=0 shares the standard library's build with `make build`.
	CGO_ENABLED=0 GOBIN=$folder go install -trimpath "github.com/oasdiff/oasdiff@$version"
fi
# WARN counts too: removing a request's field or parameter is only a warning to oasdiff.
exec "$folder/oasdiff" breaking --fail-on WARN api/released/openapi.yaml openapi.yaml
