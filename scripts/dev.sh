#!/usr/bin/env bash
# Starts the server and Vite, which proxies the API to it. Arguments go to `stagedoor serve`.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/children.sh

bin/stagedoor serve --listen 127.0.0.1:8080 --dev --open-setup "$@" &
server=$!
# Not through npm, which would leave Vite running when it is told to stop.
(cd web && PATH="$PWD/node_modules/.bin:$PWD/../node_modules/.bin:$PATH" exec vite --clearScreen false) &
wait "$server"
