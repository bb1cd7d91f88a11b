# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Provides a current dt-schema in the cache. Source common.sh and debian.sh first.
#
# Debian 12's dt-schema is older than the kernel requires. The one in trixie-backports needs modules
# that were compiled for trixie's Python. So that Python and its C library are unpacked too, and are
# run through their own dynamic loader.

# wrap NAME COMMAND...: write bin/NAME, which runs COMMAND with its arguments.
wrap() {
	local file=bin/$1
	shift
	printf '#!/bin/bash\nexec %s "$@"\n' "${*@Q}" >"$file"
	chmod +x "$file"
}

# fetch_dtschema SUITE...: unpack dt-schema from the last suite, and its dependencies from any.
fetch_dtschema() {
	local loader python tool

	use_apt "$(dpkg --print-architecture)" "$@"
	unpack_with_dependencies "dt-schema/${*: -1}"
	loader=$(find "$PWD/usr/lib" -mindepth 2 -maxdepth 2 -name 'ld-linux*' -print -quit)
	[ -n "$loader" ] || die "$1's C library has no ld-linux loader for this machine"
	# -I ignores the caller's PYTHONPATH and packages, which are meant for another Python.
	# --argv0 makes multiprocessing start its new Pythons through our wrapper too.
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

# use_latest_dtschema: do the same with Debian testing's dt-schema, which can load all the schemas
# of the newest kernel. On those of Linux 7.3, version 2025.08 crashes with a KeyError while it
# warns about ti,pruss-intc.yaml. Debian testing keeps changing, so no test uses this function.
use_latest_dtschema() {
	need debian-archive-keyring
	cached "$CACHE/dt-schema-latest" "Fetching the latest dt-schema" fetch_dtschema forky
	export PATH=$CACHE/dt-schema-latest/bin:$PATH
}
