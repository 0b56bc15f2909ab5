#!/usr/bin/env bash
# Builds dist/: an archive for each platform, and their checksums. `make dist` sets the variables.
set -euo pipefail
shopt -s nullglob
cd "$(dirname "$0")/.."

if [[ $PLATFORMS == *windows* ]] && ! command -v zip >/dev/null; then
	echo 'The Windows archives need zip. On Debian: sudo apt-get install zip' >&2
	exit 1
fi

rm -rf dist
for platform in $PLATFORMS; do
	os=${platform%/*} arch=${platform#*/}
	name=stagedoor_${VERSION}_${os}_$arch
	echo "Building $name"
	mkdir -p "dist/$name"
	CGO_ENABLED=0 GOOS=$os GOARCH=$arch go build -trimpath -tags "$TAGS" -ldflags "$LDFLAGS" -o "dist/$name/" ./server/cmd/stagedoor
	cp -R LICENSE ./*.md .env.example docs deploy "dist/$name/"
	if [ "$os" = windows ]; then
		(cd dist && zip -qr "$name.zip" "$name")
	else
		# COPYFILE_DISABLE keeps macOS from adding ._ files.
		COPYFILE_DISABLE=1 tar -czf "dist/$name.tar.gz" -C dist "$name"
	fi
	rm -r "dist/$name"
done

cd dist
if command -v sha256sum >/dev/null; then sha256sum stagedoor_*; else shasum -a 256 stagedoor_*; fi | tee SHA256SUMS
