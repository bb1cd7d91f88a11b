# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Fetches a kernel as Debian packages it, and lays it out like a kernel that scripts/kernel has
# built. Source debian.sh and ktree.sh first.

# newest_release SERIES FLAVOUR: print the newest release that has both an image and headers.
newest_release() {
	local pattern="${1/./\\.}\\.[0-9]+(-[0-9]+|\\+deb[0-9]+(\\+[0-9]+)?)-$2"

	apt-cache pkgnames linux- | sed -En "s/^linux-(image|headers)-($pattern)\$/\\2/p" |
		sort -V | uniq -d | tail -n 1
}

# unpack_compiler PACKAGE: unpack the compiler that Debian built the kernel with, and its C library.
# An older compiler lacks flags that the headers' configuration asks for, and an older C library
# cannot run the headers' tools. The programs are patched to use the unpacked library.
unpack_compiler() {
	local package=$1 loader libraries file

	unpack_with_dependencies "$package"
	loader=$(echo "$PWD"/usr/lib/*-linux-gnu/ld-linux*.so.*)
	libraries=${loader%/*}
	while read -r file; do
		patchelf --print-interpreter "$file" >/dev/null 2>&1 || continue
		patchelf --set-interpreter "$loader" --force-rpath --set-rpath "$libraries" "$file"
	done < <(find usr/bin usr/libexec usr/lib/linux-kbuild-* -type f -perm -u+x)
}

# fetch_packaged SERIES ARCH SUITE...: fill the current directory with the kernel's image, its
# modules in root/, and a Makefile that builds modules against its headers.
fetch_packaged() {
	local series=$1 arch=$2 suites=("${@:3}") debian_arch=arm64 flavour=arm64
	local cross compiler release headers wanted

	[ "$arch" = arm64 ] || debian_arch=armhf flavour=armmp
	use_apt $debian_arch "${suites[@]}"
	release=$(newest_release "$series" $flavour)
	[ -n "$release" ] || die "${suites[*]}: no $flavour package of Linux $series is served"
	unpack_release "$release" "${suites[@]}"

	mkdir -p "arch/$arch/boot" root/lib
	mv "$(find . -maxdepth 5 -name 'vmlinuz*' -type f -print -quit)" "arch/$arch/boot/Image"
	if [ -d lib/modules ]; then mv lib/modules root/lib; else mv usr/lib/modules root/lib; fi

	headers=$PWD/usr/src/linux-headers-$release
	cross=$(cross_prefix "$arch")
	compiler=${cross}gcc
	wanted=$(sed -n 's/^CONFIG_GCC_VERSION=\(.*\)....$/\1/p' "$headers/.config")
	if (($("$compiler" -dumpversion) < wanted)); then
		unpack_compiler "gcc-$wanted-${cross%-}"
		compiler=$PWD/usr/bin/${cross}gcc-$wanted
	fi

	# The headers' own Makefile would look for the common headers in /usr/src.
	# Debug information would only slow the build, so pahole is not needed.
	cat >Makefile <<-END
		modules:
		$(printf '\t')\$(MAKE) -C $headers -f ${headers%-"$flavour"}-common/Makefile \\
			KBUILD_OUTPUT=$headers ARCH=$arch CROSS_COMPILE=$cross CC=$compiler \\
			KCFLAGS=-g0 CONFIG_DEBUG_INFO_BTF_MODULES= \\
			PAHOLE_VERSION='\$\$(CONFIG_PAHOLE_VERSION)' modules
	END
}
