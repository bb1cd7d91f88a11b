# SPDX-License-Identifier: GPL-2.0

SUMMARY = "Selftest for Chimei Innolux LVDS TV panels"
DESCRIPTION = "panel-selftest checks that the panel-innolux-tv driver and the panel work on a \
board, and shows test patterns."

require checkout.inc

SRC_URI += "file://selftests/real-board;subdir=${BP}"

# The program is built with the kselftest framework in the source of the machine's kernel.
do_compile[depends] += "virtual/kernel:do_shared_workdir"
PACKAGE_ARCH = "${MACHINE_ARCH}"

# Yocto's buildpaths check refuses debug information that names a directory of the build.
CFLAGS += "-ffile-prefix-map=${STAGING_KERNEL_DIR}=/usr/src/kernel"

# The framework sets CC itself, unless it is given on the command line. --always-make replaces a
# program that was built in the checkout for another machine.
do_compile() {
    oe_runmake -C ${S}/selftests/real-board --always-make CC="${CC}" \
        KERNEL_SOURCE=${STAGING_KERNEL_DIR}
}

do_install() {
    install -D -m 755 -t ${D}${bindir} ${S}/selftests/real-board/panel-selftest
}
