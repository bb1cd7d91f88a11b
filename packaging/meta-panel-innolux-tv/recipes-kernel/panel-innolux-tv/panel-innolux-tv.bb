# SPDX-License-Identifier: GPL-2.0

SUMMARY = "DRM driver for Chimei Innolux LVDS TV panels"
DESCRIPTION = "A kernel module that drives Chimei Innolux television panels with an LVDS input, \
on boards that describe the panel in a device tree."
SECTION = "kernel/modules"

require checkout.inc

SRC_URI += " \
    file://Kbuild;subdir=${BP} \
    file://Makefile;subdir=${BP} \
    file://dkms.conf;subdir=${BP} \
    file://drivers;subdir=${BP} \
    file://packaging/60-panel-innolux-tv.rules;subdir=${BP} \
    file://packaging/zz-panel-innolux-tv.conf;subdir=${BP} \
"

inherit module

do_install:append() {
    install -D -m 644 -t ${D}${nonarch_base_libdir}/udev/rules.d ${S}/packaging/*.rules
    install -D -m 644 -t ${D}${nonarch_base_libdir}/modprobe.d ${S}/packaging/*.conf
}

FILES:${PN} += "${nonarch_base_libdir}/udev/rules.d ${nonarch_base_libdir}/modprobe.d"

# An image without udev needs this to load the module at boot.
KERNEL_MODULE_AUTOLOAD += "panel-innolux-tv"
