# SPDX-License-Identifier: GPL-2.0
# The layer's recipes share this file. Each takes its sources from the checkout.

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
# unpacked into it in all of them, so no recipe has to set S.
FILESEXTRAPATHS:prepend := "${PANEL_INNOLUX_TV_TOP}:"
SRC_URI = "file://LICENSE;subdir=${BP}"
