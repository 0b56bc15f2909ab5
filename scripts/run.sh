#!/usr/bin/env bash
# Starts Stagedoor in front of $UPSTREAM, or else the example app. Arguments go to `stagedoor serve`.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/children.sh

if [ -z "${UPSTREAM:-}" ]; then
	# The example takes any free port, as 3000 is often in use on a developer's machine.
	announcement=$(mktemp -d)/pipe
	mkfifo "$announcement"
	bin/notes --listen 127.0.0.1:0 >"$announcement" &
	read -r line <"$announcement"
	rm -r "$(dirname "$announcement")"
	UPSTREAM=${line##* }
fi

# In the background, so that a signal to this script is acted on at once.
bin/stagedoor serve --listen "${LISTEN:-127.0.0.1:8080}" --upstream "$UPSTREAM" --open-setup "$@" &
wait $!
