# Sourced by scripts that run a pinned Go tool. It is built once into a cache that every clone shares.
# It is not a `go tool`, which would put its hundreds of modules in go.mod.

# pinned PACKAGE VERSION prints the path of the built program.
pinned() {
	local name=${1##*/}
	local folder=${XDG_CACHE_HOME:-$HOME/.cache}/stagedoor/$name-$2
	if [ ! -x "$folder/$name" ]; then
		echo "Building $name $2 into $folder; this happens once." >&2
		# CGO_ENABLED=0 shares the standard library's build with `make build`.
		CGO_ENABLED=0 GOBIN=$folder go install -trimpath "$1@$2" >&2 || return
	fi
	echo "$folder/$name"
}
