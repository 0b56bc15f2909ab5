#!/usr/bin/env bash
# `install` gets the programs that tests run against, with apt when root.
# `report` closes a test run by naming those that it had to do without.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/find.sh

# missing prints the Debian package of each program that is not installed.
missing() {
	find_chromium >/dev/null || playwright_has_browser || echo chromium
	for pair in initdb:postgresql nginx:nginx-light caddy:caddy prometheus:prometheus htpasswd:apache2-utils \
		oathtool:oathtool pgbouncer:pgbouncer wrk:wrk pgrep:procps curl:curl openssl:openssl \
		dwebp:webp cjpeg:libjpeg-turbo-progs git:git rclone:rclone cadaver:cadaver jupyter-notebook:jupyter-notebook \
		apache2:apache2-bin slapd:slapd sqlite3:sqlite3; do
		find_program "${pair%:*}" >/dev/null || echo "${pair#*:}"
	done
	[ -e /usr/lib/apache2/modules/mod_auth_openidc.so ] || echo libapache2-mod-auth-openidc
}

install_with_apt() {
	# Debian starts a server as it installs it unless this policy forbids that.
	# The tests start their own. An administrator's policy is left as it is.
	if [ ! -e /usr/sbin/policy-rc.d ]; then
		trap 'rm -f /usr/sbin/policy-rc.d' EXIT
		printf '#!/bin/sh\nexit 101\n' >/usr/sbin/policy-rc.d
		chmod +x /usr/sbin/policy-rc.d
	fi
	export DEBIAN_FRONTEND=noninteractive
	apt-get update -qq && apt-get install -y -qq --no-install-recommends "$@"
}

packages=$(missing | xargs)
if [ "${1:-}" = install ] && [ -n "$packages" ] && [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null; then
	echo "Installing $packages"
	# shellcheck disable=SC2086 # one argument for each package
	install_with_apt $packages || echo 'apt could not install them.' >&2
	packages=$(missing | xargs)
fi

if [ "${1:-}" = install ]; then
	# e2e.sh may yet get Playwright's own browser.
	packages=$(echo "${packages#chromium}" | xargs)
fi
if [ -n "$packages" ]; then
	skipped "the tests that need these packages: $packages. On Debian: sudo apt-get install $packages"
elif [ "${1:-}" = report ]; then
	echo 'All checks passed.'
fi
