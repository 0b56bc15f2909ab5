#!/usr/bin/env bash
# Fails if openapi.yaml would break a client of the released contract, or if a Go program
# written against the released api/ packages would stop compiling. --release records today's as released.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/pinned.sh

oasdiff=$(pinned github.com/oasdiff/oasdiff v1.39.0)
apidiff=$(pinned golang.org/x/exp/cmd/apidiff v0.0.0-20261121134650-e1094eeca1b5)
# The settings of `make build`, whose compiled packages apidiff then shares.
export CGO_ENABLED=0 GOFLAGS="${GOFLAGS:-} -trimpath -tags=nomsgpack"
module=$(go list -m)

if [ "${1:-}" = --release ]; then
	cp openapi.yaml api/released/
	for package in $(go list ./api/...); do
		folder=${package#"$module"/}
		"$apidiff" -w "testdata/released-api/${folder//\//.}.apidiff" "$package"
	done
	exit
fi

# WARN counts too: removing a request's field or parameter is only a warning to oasdiff.
"$oasdiff" breaking --fail-on WARN --err-ignore scripts/contract-additions.txt api/released/openapi.yaml openapi.yaml

# Every new route adds methods to these generated interfaces. A program that implements one should embed it.
new_route='^- (ClientInterface|ClientWithResponsesInterface|ServerInterface|StrictServerInterface)\.[A-Za-z0-9]+: added$'
for released in testdata/released-api/*.apidiff; do
	folder=$(basename "$released" .apidiff | tr . /)
	changes=$("$apidiff" -incompatible "$released" "$module/$folder")
	if breaks=$(grep -Ev "$new_route|^$" <<<"$changes"); then
		printf 'These changes to %s would stop a released Go program from compiling:\n%s\n' "$folder" "$breaks" >&2
		exit 1
	fi
done
echo 'The Go API of api/ is compatible with the released one.'
