# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Downloads and unpacks Debian's packages. apt keeps a private state in the cache for this, so it
# needs no root, and the workstation's own sources and architectures stay as they are.

# listed_mirror LABEL: print the URL of the workstation's first apt source that has this label.
listed_mirror() {
	# shellcheck disable=SC2016 # apt expands it
	env -u APT_CONFIG apt-get indextargets --format '$(REPO_URI)' "Label: $1" | sed -n 1p
}

# find_mirrors: set $mirror and $security_mirror, from the environment or else from apt.
find_mirrors() {
	local name

	for name in DEBIAN_MIRROR DEBIAN_SECURITY_MIRROR; do
		if [[ -n ${!name:-} && ! ${!name} =~ ^[a-z+]+:/[^[:space:]]+$ ]]; then
			die "$name is '${!name}', not a URL such as http://HOST/debian"
		fi
	done
	mirror=${DEBIAN_MIRROR:-$(listed_mirror Debian)}
	if [ -z "$mirror" ]; then
		say "Updating apt's lists, to find Debian's mirror"
		as_root apt-get -qq update >&2 || true
		mirror=$(listed_mirror Debian)
	fi
	[ -n "$mirror" ] ||
		die "apt lists no Debian source:" \
			"set DEBIAN_MIRROR to one, such as http://HOST/debian"

	security_mirror=${DEBIAN_SECURITY_MIRROR:-}
	if [[ -z $security_mirror && -z ${DEBIAN_MIRROR:-} ]]; then
		security_mirror=$(listed_mirror Debian-Security)
	fi
	# Debian's servers keep the security suites in debian-security, beside debian.
	if [ -z "$security_mirror" ]; then
		security_mirror=${mirror%/}-security
	fi
}

# Print the first error among apt's messages, which are on standard input.
first_apt_error() {
	sed -n 's/^E: //p' | sed -n 1p
}

# use_apt ARCH SUITE...: point apt-get and apt-cache at these suites.
use_apt() {
	local arch=$1 suite dir new mirror security_mirror uri errors
	shift
	dir=$CACHE/apt/$arch-$(echo "$@" | digest)

	unset APT_CONFIG
	find_mirrors
	write_in_cache mkdir -p "$dir"/{lists/partial,cache,empty}
	write_in_cache touch "$dir/status"
	# Another process may be reading these files, so each is replaced in one step.
	new=$dir/new.$BASHPID
	for suite; do
		case $suite in
		*-security) uri=$security_mirror ;;
		*) uri=$mirror ;;
		esac
		echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]" \
			"$uri $suite main"
	done >"$new"
	mv "$new" "$dir/sources.list"
	cat >"$new" <<-END
		APT::Architecture "$arch";
		APT::Architectures { "$arch"; };
		APT::Install-Recommends "false";
		APT::Sandbox::User "root";
		Acquire::Languages "none";
		Acquire::Retries "3";
		Debug::NoLocking "true";
		Dir::Cache "$dir/cache";
		Dir::Etc::PreferencesParts "$dir/empty";
		Dir::Etc::SourceList "$dir/sources.list";
		Dir::Etc::SourceParts "$dir/empty";
		Dir::State "$dir";
		Dir::State::status "$dir/status";
	END
	mv "$new" "$dir/apt.conf"
	export APT_CONFIG=$dir/apt.conf
	errors=$(flock "$dir" apt-get -qq --error-on=any update 2>&1) ||
		die "cannot fetch the lists of $* ($(first_apt_error <<<"$errors")):" \
			"DEBIAN_MIRROR chooses another mirror," \
			"and DEBIAN_SECURITY_MIRROR one for the security suites"
}

# unpack_debs DIR: unpack the packages in DIR into the current directory, and remove DIR.
unpack_debs() {
	local deb

	for deb in "$1"/*.deb; do
		dpkg-deb -x "$deb" .
	done
	rm -rf "$1"
}

# unpack PACKAGE...: download these packages, and unpack them into the current directory.
unpack() {
	local errors

	mkdir debs
	errors=$(cd debs && apt-get -qq download "$@" 2>&1) ||
		die "cannot download $* ($(first_apt_error <<<"$errors")):" \
			"DEBIAN_MIRROR chooses another mirror"
	unpack_debs debs
}

# unpack_newest PACKAGE: unpack the newest version that can be downloaded. A mirror may list a
# version whose file it lacks.
unpack_newest() {
	local version

	mkdir debs
	for version in $(apt-cache madison "$1" | cut -d '|' -f 2); do
		if (cd debs && apt-get download "$1=$version"); then
			unpack_debs debs
			return
		fi
		rm -f debs/*
	done
	die "the mirror serves no version of $1"
}

# unpack_with_dependencies PACKAGE...: unpack these packages and all that they depend on.
unpack_with_dependencies() {
	mkdir -p debs/partial
	apt-get install -y --download-only -o "Dir::Cache::Archives=$PWD/debs" "$@"
	unpack_debs debs
}

# depends PACKAGE PATTERN: print the names of the package's dependencies that match the pattern.
depends() {
	apt-cache depends "$1" | sed -n "s/^ *Depends: \($2\)$/\1/p"
}

# unpack_release RELEASE SUITE...: unpack one of Debian's kernels and its headers, with kbuild tools
# that run on the workstation. First call use_apt with the kernel's architecture and these suites.
unpack_release() {
	local own=("linux-image-$1" "linux-headers-$1") needs

	mapfile -t needs < <(depends "${own[0]}" "linux-.*-$1"
		depends "${own[1]}" 'linux-headers-.*-common')
	unpack "${own[@]}" "${needs[@]}"
	needs=("$(depends "${own[1]}" 'linux-kbuild-.*')")
	use_apt "$(dpkg --print-architecture)" "${@:2}"
	unpack "${needs[@]}"
}

# unpack_kernel FLAVOUR SUITE...: unpack the arm64 kernel that the metapackage
# linux-headers-FLAVOUR chooses, as unpack_release does, and set $release to its release.
unpack_kernel() {
	use_apt arm64 "${@:2}"
	release=$(depends "linux-headers-$1" 'linux-headers-.*')
	release=${release#linux-headers-}
	unpack_release "$release" "${@:2}"
}
