#!/usr/bin/env bash
# Runs every fuzz target for $FUZZTIME, one by one, as go test fuzzes only one at a time.
set -euo pipefail
cd "$(dirname "$0")/.."

targets=$(grep -rEo --include='*_test.go' '^func Fuzz[A-Za-z0-9_]*' api examples server | sed 's/func //' | sort)
failed=
for entry in $targets; do
	echo "== $entry"
	go test -tags "$TAGS" -run '^$' -fuzz "^${entry#*:}\$" -fuzztime "$FUZZTIME" "./$(dirname "${entry%:*}")" || failed+=" ${entry#*:}"
done
if [ -n "$failed" ]; then
	echo "Failed:$failed" >&2
	exit 1
fi
