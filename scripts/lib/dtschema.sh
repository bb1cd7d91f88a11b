# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# A current dt-schema, in the cache. Source common.sh and debian.sh first.
#
# Debian 12's own is under the kernel's minimum. The one in trixie-backports
# needs modules compiled for trixie's Python, so that Python and its C library
# are unpacked with it and run through their own loader.

# wrap NAME COMMAND...: write bin/NAME, which runs COMMAND with its arguments.
wrap() {
	local file=bin/$1
	shift
	printf '#!/bin/bash\nexec %s "$@"\n' "${*@Q}" >"$file"
	chmod +x "$file"
}

# fetch_dtschema SUITE...: from the last of these.
fetch_dtschema() {
	local loader python tool

	use_apt "$(dpkg --print-architecture)" "$@"
	unpack_with_dependencies "dt-schema/${*: -1}"
	loader=$(find "$PWD/usr/lib" -mindepth 2 -maxdepth 2 -name 'ld-linux*' -print -quit)
	[ -n "$loader" ] || die "$1's C library has no ld-linux loader for this machine"
	# -I: the caller's PYTHONPATH and own packages are for another Python.
	# --argv0: multiprocessing starts Python again, and needs the loader too.
	python=("$loader" --library-path "${loader%/*}" --argv0 "$PWD/usr/bin/dt-python"
		"$PWD/usr/bin/python3" -I)

	mkdir bin
	wrap dt-python "${python[@]}"
	for tool in "$PWD"/usr/bin/dt-*; do
		wrap "${tool##*/}" "${python[@]}" "$tool"
	done
	cp bin/dt-python usr/bin
	bin/dt-validate --version
}

# use_dtschema: put dt-validate and its siblings first on PATH, and with them
# dt-python, an interpreter that can import dtschema.
use_dtschema() {
	need debian-archive-keyring
	cached "$CACHE/dt-schema" "Fetching dt-schema" fetch_dtschema trixie trixie-backports
	export PATH=$CACHE/dt-schema/bin:$PATH
}

# use_latest_dtschema: the same from Debian testing, for all of the newest
# kernel's schemas at once. On those of 7.3, version 2025.08 dies of a KeyError
# as it warns of ti,pruss-intc.yaml. Testing moves, so no suite depends on it.
use_latest_dtschema() {
	need debian-archive-keyring
	cached "$CACHE/dt-schema-latest" "Fetching the latest dt-schema" fetch_dtschema forky
	export PATH=$CACHE/dt-schema-latest/bin:$PATH
}
