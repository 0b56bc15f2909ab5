#!/usr/bin/env bash
# Regenerates what is committed but not written by hand. With --check it changes
# nothing and fails if anything is stale. It compares files, not commits, so it
# also works with uncommitted changes or outside git.
set -euo pipefail
cd "$(dirname "$0")/.."

generate() {
	go generate ./api/...
	npm run --silent generate
	npm run --silent build
}

if [ "${1:-}" != --check ]; then
	generate
	# A Go test checks this one, which saves --check a build of the binary.
	schema=$(CGO_ENABLED=0 go run -trimpath -tags nomsgpack ./server/cmd/stagedoor schema)
	echo "$schema" >docs/stagedoor.schema.json
	exit
fi

outputs=(api/*.gen.go web/src/api/schema.gen.ts web/dist)
before=$(mktemp -d)
tar -cf - "${outputs[@]}" | tar -xf - -C "$before"

differences() {
	for path in "${outputs[@]}"; do
		diff -rq "$before/$path" "$path" 2>&1 || true
	done
}

restore() {
	if [ -n "$(differences)" ]; then
		rm -rf "${outputs[@]}"
		tar -cf - -C "$before" "${outputs[@]}" | tar -xf -
	fi
	rm -rf "$before"
}
trap restore EXIT

generate
stale=$(differences)
if [ -n "$stale" ]; then
	printf '%s\n\nGenerated files are stale. Run `make generate` and commit the result.\n' "${stale//$before/before}" >&2
	exit 1
fi
