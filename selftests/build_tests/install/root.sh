# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Private Debian 12 systems, for the real dpkg and dkms to work in. Each is an
# overlay in a user namespace: it needs no root, and writes only to $machine.
# Its read-only $layers are cached: the programs, and one for each kernel.

# A layer's path is read with $(...), which must fail if the layer does.
shopt -s inherit_errexit

SUITES=(bookworm bookworm-security)

# A chroot allows no user namespace, but root can do without one.
UNSHARE=(unshare --map-root-user)
"${UNSHARE[@]}" true 2>/dev/null || UNSHARE=(unshare)

# mounted COMMAND...: run a program of this machine while $machine/root is there.
mounted() {
	"${UNSHARE[@]}" --mount "$TOP/selftests/build_tests/install/mounted" \
		"${machine:?}" "$(IFS=: && echo "${layers[*]:?}")" "$@"
}

# inside COMMAND...: there uname says 2.6, so no kernel is ever the running one.
inside() {
	mounted setarch --uname-2.6 chroot "$machine/root" /usr/bin/env -i \
		PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin CROSS_COMPILE=aarch64-linux-gnu- "$@"
}

# put PATH...: copy into the machine's /srv.
put() {
	mkdir -p "$machine/upper/srv"
	cp -r "$@" "$machine/upper/srv"
}

# layer TITLE FUNCTION ARGUMENT...: print the directory that the function fills.
layer() {
	local dir

	dir=$CACHE/install/$2-$({ declare -f "$2" && echo "${@:3}"; } | digest)
	cached "$dir" "$@"
	echo "$dir"
}

fetch_programs() {
	use_apt "$(dpkg --print-architecture)" "${SUITES[@]}"
	unpack_with_dependencies "$@"
	mkdir -p dev proc srv tmp usr/local/bin var/lib/dkms
	cp usr/share/base-passwd/passwd.master etc/passwd
	cp usr/share/base-passwd/group.master etc/group
	ln -s mawk usr/bin/awk
	ln -s /usr/bin/aarch64-linux-gnu-strip usr/local/bin/strip

	# The rest is only unpacked, but dpkg must know dkms to accept what depends on it.
	apt-get download dkms
	"${UNSHARE[@]}" env PATH=/usr/sbin:/usr/bin:/sbin:/bin \
		chroot . dpkg --force-depends -i dkms_*.deb
	rm dkms_*.deb
}

# keep_display_modules RELEASE: and what they need. Each depmod reads every module, and there
# are thousands.
keep_display_modules() (
	wanted='^kernel/drivers/(gpu/drm/(display/)?[^/]*|(video|pwm|regulator|gpio|i2c)/[^:]*):'

	depmod -b . "$1"
	cd "lib/modules/$1" || exit
	find kernel -type f |
		grep -vxFf <(grep -E "$wanted" modules.dep | tr -s ': ' '\n') | xargs rm
)

# fetch_kernel FLAVOUR: indexed by the depmod in $programs. This machine's may write other
# bytes, and then DKMS would seem to have left a change behind.
fetch_kernel() {
	local release machine layers=("$PWD" "${programs:?}")

	unpack_kernel "$1" "${SUITES[@]}"
	keep_display_modules "$release"
	# Enough for the initramfs to be rebuilt.
	touch "boot/initrd.img-$release"
	machine=$(mktemp -d)
	inside depmod "$release"
	cp "$machine/upper/lib/modules/$release"/modules.* "lib/modules/$release"
	chmod -R u+rwX "$machine"
	rm -rf "$machine"
}

# Kernels that cannot have the driver. Their configuration is all that DKMS may look at.
fetch_unfit_kernels() {
	use_apt amd64 "${SUITES[@]}"
	unpack "$(depends linux-headers-amd64 'linux-headers-.*')"
	use_apt arm64 "${SUITES[@]}"
	unpack "$(depends linux-headers-cloud-arm64 'linux-headers-.*')"

	# A stand-in for Debian 10's, left by an upgrade: fit but for its age.
	mkdir -p lib/modules/4.19.0-1-arm64/build/include
	printf 'CONFIG_%s=y\n' OF DRM DRM_PANEL VIDEOMODE_HELPERS GPIOLIB REGULATOR \
		>lib/modules/4.19.0-1-arm64/build/.config
}

fetch_udev() {
	use_apt arm64 "${SUITES[@]}"
	unpack_with_dependencies udev
}

releases() {
	ls "$1/lib/modules"
}
