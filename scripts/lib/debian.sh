# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Downloads from Debian through a private apt state, which needs no root and
# leaves the machine's own sources and architectures alone.

mirror() {
	local uri

	# shellcheck disable=SC2016 # apt expands it
	uri=$(apt-get indextargets --format '$(REPO_URI)' "Label: $1" | head -n 1)
	[ -n "$uri" ] || die "apt lists no '$1' source: run apt-get update, or add one"
	echo "$uri"
}

# use_apt ARCH SUITE...: point apt-get and apt-cache at these suites.
use_apt() {
	local arch=$1 suite label dir
	shift
	dir=$CACHE/apt/$arch-$(echo "$@" | digest)

	unset APT_CONFIG
	[ -n "$(apt-get indextargets 'Label: Debian')" ] || as_root apt-get -qq update
	mkdir -p "$dir"/{lists/partial,cache,empty}
	touch "$dir/status"
	for suite; do
		label=Debian
		[[ $suite != *-security ]] || label=Debian-Security
		echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $(mirror $label) $suite main"
	done >"$dir/sources.list"
	cat >"$dir/apt.conf" <<-END
		APT::Architecture "$arch";
		APT::Architectures { "$arch"; };
		APT::Install-Recommends "false";
		APT::Sandbox::User "$(id -un)";
		Acquire::Retries "3";
		Debug::NoLocking "true";
		Dir::Cache "$dir/cache";
		Dir::Etc::PreferencesParts "$dir/empty";
		Dir::Etc::SourceList "$dir/sources.list";
		Dir::Etc::SourceParts "$dir/empty";
		Dir::State "$dir";
		Dir::State::status "$dir/status";
	END
	export APT_CONFIG=$dir/apt.conf
	apt-get -qq update >&2
}

unpack_debs() {
	local deb

	for deb in "$1"/*.deb; do
		dpkg-deb -x "$deb" .
	done
	rm -rf "$1"
}

# unpack PACKAGE...: these packages' files, into the current directory.
unpack() {
	mkdir debs
	(cd debs && apt-get download "$@")
	unpack_debs debs
}

# unpack_with_dependencies PACKAGE...: the same, with all that they need.
unpack_with_dependencies() {
	mkdir -p debs/partial
	apt-get install -y --download-only -o "Dir::Cache::Archives=$PWD/debs" "$@"
	unpack_debs debs
}
