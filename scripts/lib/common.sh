# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Every shell script of the project sources this file. It provides the paths, error messages, the
# installation of packages, progress reports and the cache.

set -euo pipefail

# The scripts parse the output of apt and other programs, so it must not be translated. The C
# locale also overrules LANGUAGE. LC_MESSAGES is for Kbuild, which drops LC_ALL.
# shellcheck disable=SC2034 # the commands give it back to Python, for the character set
users_lc_all=${LC_ALL:-}
export LC_ALL=C LC_MESSAGES=C

# set_cache DIR: set CACHE to the absolute path of DIR. Set BUILD to build/ in the checkout, or in
# the cache if the checkout is read-only.
set_cache() {
	CACHE=$(realpath --canonicalize-missing --no-symlinks -- "$1")
	BUILD=$TOP/build
	if [[ -e $BUILD && ! -w $BUILD ]] || [[ ! -e $BUILD && ! -w $TOP ]]; then
		BUILD=$CACHE/build
	fi
	# A child may run in another directory, where a relative path would mean another cache.
	if [[ $1 != /* ]]; then
		export PANEL_CACHE=$CACHE
	fi
}

# scripts/panel_tv/workstation.py gives the Python code the same four values.
TOP=$(CDPATH='' cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
# Unlike $HOME, a tilde falls back on the user's account.
home_cache=~/.cache
set_cache "${PANEL_CACHE:-${XDG_CACHE_HOME:-$home_cache}/panel-innolux-tv}"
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

# write_in_cache COMMAND... PATH: run a command such as mkdir or touch, and exit if it fails.
write_in_cache() {
	local error

	error=$("$@" 2>&1) ||
		die "${*: -1}: ${error##*: }; PANEL_CACHE chooses another directory for the cache"
}

# prepare_to_build: check JOBS, and move the cache if the kernel's build cannot work there.
#
# Makefiles cannot quote a space, or most punctuation, in a path. A symbolic link would not help,
# because Kbuild resolves it. The checkout's path does not matter, since its sources are copied to
# the cache before they are compiled.
prepare_to_build() {
	local resolved substitute

	[[ $JOBS =~ ^[1-9][0-9]*$ ]] || die "JOBS is '$JOBS', not a number above 0"
	resolved=$(realpath --canonicalize-missing "$CACHE")
	if [[ ! ${CACHE//[\/._+@~-]/}${resolved//[\/._+@~-]/} =~ [[:space:][:punct:]] ]]; then
		return 0
	fi

	substitute=/var/tmp/panel-innolux-tv-$UID-$(digest <<<"$resolved")
	mkdir -m 700 "$substitute" 2>/dev/null || true
	# Anyone can write in /var/tmp, and the tools run programs from the cache.
	if [[ -L $substitute || ! -d $substitute || ! -O $substitute ]]; then
		die "Linux cannot be built in '$resolved':" \
			"set PANEL_CACHE to a path with no space or punctuation"
	fi
	say "Linux cannot be built in '$resolved', so the cache is $substitute"
	set_cache "$substitute"
	export PANEL_CACHE=$CACHE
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

# fail_step TITLE LOG: say why a step has failed, remove its log, and exit.
fail_step() {
	local title=$1 log=$2 output full_disk='No space left on device|Disk quota exceeded'

	output=$(tail -n 60 "$log" | tr -d '\0')
	# If the log's own disk is full, the log lacks the message, but another write fails too.
	output+=$(head -c 8192 /dev/zero 2>&1 >>"$log") || true
	rm -f "$log"
	if [[ $output =~ $full_disk ]]; then
		die "${BASH_REMATCH[0]}; the cache is $CACHE, and temporary files are in ${log%/*}"
	fi
	[ -z "$output" ] || say "$output"
	# A command that has called die() has given the cause already.
	if [[ ${output##*$'\n'} == "${0##*/}: "* ]]; then
		exit 2
	fi
	die "failed: $title"
}

# step TITLE COMMAND...: run the command, and print a line of progress every 20 seconds. Its output
# is shown only if it fails, and then the script exits.
step() {
	local title=$1 log latest ticker start=$SECONDS status
	shift
	log=$(mktemp 2>&1) || die "cannot write in ${TMPDIR:-/tmp}: ${log##*: }"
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
		fail_step "$title" "$log"
	fi
	rm -f "$log"
}

install_packages() {
	# Let sudo ask for its password now, while its prompt is still visible.
	as_root true || die "sudo failed, so install these packages yourself: $*"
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

	if [ "$(id -u)" != 0 ] && ! command -v sudo >/dev/null; then
		die "need root or sudo to install these packages: ${missing[*]}"
	fi
	say "Installing packages: ${missing[*]}"
	# Several scripts may get here at once, and apt does not wait for the lock on its lists.
	# Every user can lock dpkg's directory, which dpkg itself never does.
	(
		flock 7
		install_packages "${missing[@]}" 7>&-
	) 7</var/lib/dpkg
}

# cached DIR TITLE COMMAND...: run the command in an empty DIR, unless an earlier run has completed
# there. If another process is filling DIR, wait for it. An interrupted run starts afresh.
cached() {
	local dir=$1
	shift
	if [ -e "$dir/.complete" ]; then
		return 0
	fi
	write_in_cache mkdir -p "${dir%/*}"
	write_in_cache touch "$dir.lock"
	(
		flock -n 9 || step "Waiting for another run: $1" flock 9
		if [ -e "$dir/.complete" ]; then
			exit 0
		fi
		rm -rf "$dir"
		write_in_cache mkdir "$dir"
		cd "$dir"
		step "$@" 9>&-
		write_in_cache touch "$dir/.complete"
	) 9>"$dir.lock"
}

# Print a short hash of standard input, for the name of a directory in the cache.
digest() {
	sha256sum | cut -c 1-12
}
