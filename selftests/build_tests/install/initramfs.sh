# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Layers with Debian's two initramfs tools, and a look inside what they build. Each is set to
# take no module of its own accord, so whatever an image holds came through our hook.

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

# unpack_initramfs RELEASE TOOL: into $image. That tool must be the one that built it.
unpack_initramfs() {
	image=$(mktemp -d -p "${work:?}")
	gzip -dc "${machine:?}/upper/boot/initrd.img-$1" | cpio --quiet -id -D "$image"
	case $2 in
	initramfs-tools) [ -e "$image/conf/initramfs.conf" ] ;;
	dracut) [ -e "$image/lib/dracut/modules.txt" ] ;;
	esac
}

# loads RELEASE COMPATIBLE: the last module that udev would load for such a node, in $image.
loads() {
	modprobe -C /dev/null -d "$image" -S "$1" --show-depends "of:NnodeT(null)C$2" |
		awk '{ last = $2 } END { print last }'
}

# initramfs_has_the_driver RELEASE TOOL: and the drivers that its probe waits for.
initramfs_has_the_driver() {
	local compatible

	unpack_initramfs "$@"
	[ "$(modinfo -F version "$(loads "$1" innolux,v546hk3-ps5)")" = "${version:?}" ]
	for compatible in regulator-fixed pwm-backlight fsl,imx27-pwm; do
		[ -f "$(loads "$1" "$compatible")" ]
	done
}

# initramfs_lacks_the_driver RELEASE TOOL
initramfs_lacks_the_driver() {
	unpack_initramfs "$@"
	find "$image" -name '*innolux-tv*.ko*' -o -name 'pwm_bl.ko*' | expect_none
}
