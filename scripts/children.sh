# Sourced by scripts that start servers: none of them outlives the script.

stop_children() {
	trap - EXIT
	local running
	running=$(jobs -p)
	# shellcheck disable=SC2086 # one argument for each process
	[ -z "$running" ] || kill $running 2>/dev/null || true
	wait
}

trap stop_children EXIT
trap 'exit 0' INT TERM HUP
