# SPDX-License-Identifier: GPL-2.0

SUMMARY = "3D film player for Chimei Innolux LVDS TV panels"
DESCRIPTION = "stereo-play plays a 3D film on a panel that the panel-innolux-tv driver runs. It \
reads raw frames from a decoder such as ffmpeg."

require checkout.inc

SRC_URI += "file://examples;subdir=${BP}"

DEPENDS = "libdrm"

inherit pkgconfig

do_compile() {
    oe_runmake -C ${S}/examples PROGRAMS=stereo-play
}

do_install() {
    install -D -m 755 -t ${D}${bindir} ${S}/examples/stereo-play
}
