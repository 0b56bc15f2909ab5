# Sourced by scripts that look for programs on PATH and in the usual places.

# find_program prints the path of the first of its arguments that is installed.
find_program() {
	local name folder
	for name in "$@"; do
		command -v "$name" && return
		for folder in /usr/sbin /usr/local/sbin /usr/lib/postgresql/*/bin /usr/pgsql-*/bin /usr/local/pgsql/bin \
			/opt/homebrew/opt/postgresql*/bin /usr/local/opt/postgresql*/bin \
			/Applications/Postgres.app/Contents/Versions/latest/bin; do
			[ -x "$folder/$name" ] && echo "$folder/$name" && return
		done
	done
	return 1
}

find_chromium() {
	find_program chromium chromium-browser google-chrome google-chrome-stable
}

playwright_has_browser() {
	node -e 'fs.accessSync(require("@playwright/test").chromium.executablePath())' 2>/dev/null
}

# skipped announces a gap in the checks, which under CI=true is a failure.
skipped() {
	printf '\n!!!!!!!! SKIPPED: %s\n\n' "$1" >&2
	if [ "${CI:-}" = true ]; then
		echo 'Under CI=true nothing may be skipped.' >&2
		exit 1
	fi
}
