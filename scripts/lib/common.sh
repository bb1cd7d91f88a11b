# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Every shell script of the project sources this file. It provides the paths, error messages, the
# installation of packages, progress reports and the cache.

set -euo pipefail

# scripts/panel_tv/workstation.py gives the Python code the same four values.
TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
CACHE=${PANEL_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/panel-innolux-tv}
BUILD=$TOP/build
JOBS=${JOBS:-$(nproc)}
PATH=$PATH:/usr/sbin:/sbin
export TOP CACHE BUILD JOBS

# The caller may have set these for their own board. They must not reach the kernels built here.
unset MAKEFLAGS MAKELEVEL MFLAGS ARCH CROSS_COMPILE KDIR KERNEL_SRC KBUILD_OUTPUT

say() {
	echo "$*" >&2
}

die() {
	say "${0##*/}: $*"
	exit 2
}

# usage [STATUS]: print the script's opening comment, which is its help text, and exit.
usage() {
	sed -n '3,/^$/s/^# \{0,1\}//p' "$0"
	exit "${1:-2}"
}

as_root() {
	if [ "$(id -u)" = 0 ]; then
		"$@"
	else
		command -v sudo >/dev/null || die "need root or sudo to run: $*"
		sudo "$@"
	fi
}

# step TITLE COMMAND...: run the command, and print a line of progress every 20 seconds. Its output
# is shown only if it fails, and then the script exits.
step() {
	local title=$1 log latest ticker start=$SECONDS status
	shift
	log=$(mktemp)
	say "$title"
	# This loop waits by reading from a pipe that stays empty. Unlike sleep, that starts no
	# child process, which would outlive the loop and keep our locks held.
	until read -rt 20; do
		latest=$(tail -n 1 "$log" | cut -c 1-70)
		say "  $((SECONDS - start)) s: ${latest:-$title}"
	done <> <(:) >/dev/null &
	ticker=$!
	# With "COMMAND || status=$?", bash would ignore errexit if the command is a function.
	set +e
	(
		set -e
		"$@"
	) >"$log" 2>&1
	status=$?
	kill "$ticker"
	wait "$ticker" 2>/dev/null
	set -e
	if [ "$status" != 0 ]; then
		tail -n 60 "$log" >&2
		rm -f "$log"
		die "failed: $title"
	fi
	rm -f "$log"
}

install_packages() {
	# Let sudo ask for its password now, while its prompt is still visible.
	as_root true
	# An unrelated source may be down. If one that we need is down, the next step fails.
	as_root apt-get -qq update >/dev/null 2>&1 || true
	step "  apt-get install" as_root env DEBIAN_FRONTEND=noninteractive \
		apt-get -o DPkg::Lock::Timeout=600 install -y --no-install-recommends "$@"
}

# need PACKAGE...: install the Debian packages that are missing.
need() {
	local package status missing=()

	command -v dpkg-query >/dev/null ||
		die "set-up needs Debian 12 or 13; elsewhere, see docs/testing.md"
	for package; do
		status=$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) || true
		[ "$status" = installed ] || missing+=("$package")
	done
	if [ ${#missing[@]} = 0 ]; then
		return 0
	fi

	say "Installing packages: ${missing[*]}"
	mkdir -p "$CACHE"
	# Several scripts may get here at once, and apt does not wait for the lock on its lists.
	(
		flock 7
		install_packages "${missing[@]}" 7>&-
	) 7>"$CACHE/apt.lock"
}

# cached DIR TITLE COMMAND...: run the command in an empty DIR, unless an earlier run has completed
# there. If another process is filling DIR, wait for it. An interrupted run starts afresh.
cached() {
	local dir=$1
	shift
	if [ -e "$dir/.complete" ]; then
		return 0
	fi
	mkdir -p "${dir%/*}"
	(
		flock -n 9 || step "Waiting for another run: $1" flock 9
		if [ -e "$dir/.complete" ]; then
			exit 0
		fi
		rm -rf "$dir"
		mkdir "$dir"
		cd "$dir"
		step "$@" 9>&-
		touch .complete
	) 9>"$dir.lock"
}

# Print a short hash of standard input, for the name of a directory in the cache.
digest() {
	sha256sum | cut -c 1-12
}
