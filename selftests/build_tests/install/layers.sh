# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Makes and enters private Debian 12 systems, for system.py. Source common.sh and debian.sh first.
#
# A system is an overlay file system in a user namespace, so it needs no root. The array $layers
# lists its read-only directories, topmost first, which the fetch_* functions fill in the cache.
# Everything that the system writes goes to the directory $machine.

SUITES=(bookworm bookworm-security)

# A chroot allows no user namespace, but root can do without one.
UNSHARE=(unshare --map-root-user)
"${UNSHARE[@]}" true 2>/dev/null || UNSHARE=(unshare)

need_namespaces() {
	"${UNSHARE[@]}" --mount true ||
		die "this test needs user namespaces, or root in a chroot that is a mount point"
}

# mounted COMMAND...: run a program of the workstation while the system is at $machine/root.
mounted() {
	"${UNSHARE[@]}" --mount "$TOP/selftests/build_tests/install/mounted" \
		"${machine:?}" "$(IFS=: && echo "${layers[*]:?}")" "$@"
}

# inside COMMAND...: run a program of the system. uname reports Linux 2.6 there, so that DKMS never
# mistakes one of the system's kernels for the running one.
inside() {
	mounted setarch --uname-2.6 chroot "$machine/root" /usr/bin/env -i \
		PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin \
		CROSS_COMPILE=aarch64-linux-gnu- "$@"
}

# inside_as_user COMMAND...: run a program of the system as a user who has no home, and who can
# write only to /tmp. In a user namespace that user owns every file, so the system is read-only.
inside_as_user() {
	local enter=(unshare --map-user=65534 --map-group=65534 "--root=$machine/root")

	[ ${#UNSHARE[@]} != 1 ] || enter=(chroot --userspec=65534:65534 "$machine/root")
	# shellcheck disable=SC2016 # the inner shell expands it
	mounted sh -ec 'mount -o remount,bind,ro "$0"; mount -t tmpfs tmpfs "$0/tmp"; exec "$@"' \
		"$machine/root" "${enter[@]}" /usr/bin/env -i -C / PATH=/usr/bin:/bin "$@"
}

# layer FUNCTION ARGUMENT...: print the directory in the cache that the function has filled.
layer() {
	local dir

	dir=$CACHE/install/$1-$({ declare -f "$1" && echo "${@:2}"; } | digest)
	cached "$dir" "Filling a layer with $1" "$@"
	echo "$dir"
}

# fetch_programs PACKAGE...: the bottom layer, which has these packages and a dpkg database.
fetch_programs() {
	use_apt "$(dpkg --print-architecture)" "${SUITES[@]}"
	unpack_with_dependencies "$@"
	mkdir -p dev proc srv tmp usr/local/bin var/lib/dkms
	cp usr/share/base-passwd/passwd.master etc/passwd
	cp usr/share/base-passwd/group.master etc/group
	ln -s mawk usr/bin/awk
	ln -s /usr/bin/aarch64-linux-gnu-strip usr/local/bin/strip

	# The other packages are only unpacked, but dpkg must know dkms, on which ours depends.
	apt-get download dkms
	"${UNSHARE[@]}" env PATH=/usr/sbin:/usr/bin:/sbin:/bin \
		chroot . dpkg --force-depends -i dkms_*.deb
	rm dkms_*.deb
}

# fetch_dependencies ARCH DEPENDS: a layer with just the packages that satisfy a Depends field.
# They are only unpacked, but dpkg's database lists them as installed.
fetch_dependencies() {
	local deb library

	use_apt "$1" "${SUITES[@]}"
	mkdir -p debs/partial dev proc srv tmp var/lib/dpkg/info
	apt-get satisfy -y --download-only -o "Dir::Cache::Archives=$PWD/debs" "$2"
	for deb in debs/*.deb; do
		dpkg-deb --field "$deb"
		printf 'Status: install ok installed\n\n'
	done >var/lib/dpkg/status
	unpack_debs debs

	# NumPy needs these libraries, whose packages would link them here as they are configured.
	for library in usr/lib/*/{blas,lapack}/*.so.3; do
		[ ! -e "$library" ] || ln -sr "$library" "${library%/*/*}"
	done
}

# keep_display_modules RELEASE: delete all modules but those that a display needs, because each run
# of depmod reads every module, and there are thousands.
keep_display_modules() (
	wanted='^kernel/drivers/(gpu/drm/(display/|tidss/)?[^/]*|(video|pwm|regulator|gpio|i2c)/[^:]*):'

	depmod -b . "$1"
	cd "lib/modules/$1" || exit
	find kernel -type f |
		grep -vxFf <(grep -E "$wanted" modules.dep | tr -s ': ' '\n') | xargs rm
)

# fetch_kernel FLAVOUR: a layer with one of Debian's arm64 kernels and its headers. The depmod of
# the layer $programs indexes it. The workstation's depmod might write different bytes, and then
# DKMS would seem to have left a change behind.
fetch_kernel() {
	local release machine layers=("$PWD" "${programs:?}")

	unpack_kernel "$1" "${SUITES[@]}"
	keep_display_modules "$release"
	# The package rebuilds an initramfs only if there is one, and an empty file will do.
	touch "boot/initrd.img-$release"
	machine=$(mktemp -d)
	inside depmod "$release"
	cp "$machine/upper/lib/modules/$release"/modules.* "lib/modules/$release"
	chmod -R u+rwX "$machine"
	rm -rf "$machine"
}

# A layer with kernels that cannot use the driver. DKMS needs only their configuration.
fetch_unfit_kernels() {
	use_apt amd64 "${SUITES[@]}"
	unpack "$(depends linux-headers-amd64 'linux-headers-.*')"
	use_apt arm64 "${SUITES[@]}"
	unpack "$(depends linux-headers-cloud-arm64 'linux-headers-.*')"

	# This stands in for a kernel left over from Debian 10. It has the options, but is too old.
	mkdir -p lib/modules/4.19.0-1-arm64/build/include
	printf 'CONFIG_%s=y\n' OF DRM DRM_PANEL VIDEOMODE_HELPERS GPIOLIB REGULATOR \
		>lib/modules/4.19.0-1-arm64/build/.config
}

# The two initramfs tools are set to add no module of their own accord, so any module in an image
# came through our hook.
fetch_initramfs_tools() {
	use_apt "$(dpkg --print-architecture)" "${SUITES[@]}"
	unpack_with_dependencies initramfs-tools util-linux
	mkdir -p etc/initramfs-tools/conf.d
	printf '%s\n' MODULES=list COMPRESS=gzip COMPRESSLEVEL=1 RESUME=none \
		>etc/initramfs-tools/conf.d/test
}

fetch_dracut() {
	use_apt "$(dpkg --print-architecture)" "${SUITES[@]}"
	unpack_with_dependencies dracut mount util-linux
	printf '%s\n' 'compress="gzip -1"' early_microcode=no \
		'omit_dracutmodules+=" kernel-modules kernel-modules-extra qemu terminfo "' \
		>etc/dracut.conf.d/test.conf
}

# This is no layer of a system, but the arm64 udev that the virtual board runs.
fetch_udev() {
	use_apt arm64 "${SUITES[@]}"
	unpack_with_dependencies udev
}
