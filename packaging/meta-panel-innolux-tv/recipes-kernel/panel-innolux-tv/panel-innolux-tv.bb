# SPDX-License-Identifier: GPL-2.0

SUMMARY = "DRM driver for Chimei Innolux LVDS TV panels"
DESCRIPTION = "A kernel module that drives Chimei Innolux television panels with an LVDS input, \
on boards that describe the panel in a device tree."
SECTION = "kernel/modules"
LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://LICENSE;md5=b234ee4d69f5fce4486a80fdaf4a4263"

def panel_innolux_tv_version(d):
    import re

    path = d.expand("${PANEL_INNOLUX_TV_TOP}/dkms.conf")
    bb.parse.mark_dependency(d, path)
    with open(path) as conf:
        return re.search(r'^PACKAGE_VERSION="(.*)"', conf.read(), re.MULTILINE)[1]

PV := "${@panel_innolux_tv_version(d)}"

# The default source directory, S, differs between Yocto releases. With subdir=${BP}, the files are
# unpacked into it in all of them, so the recipe does not have to set S.
FILESEXTRAPATHS:prepend := "${PANEL_INNOLUX_TV_TOP}:"
SRC_URI = " \
    file://LICENSE;subdir=${BP} \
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
