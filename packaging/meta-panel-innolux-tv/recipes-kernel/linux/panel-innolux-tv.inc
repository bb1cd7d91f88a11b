# SPDX-License-Identifier: GPL-2.0
# This file turns on the kernel options that the module needs. Require it from a bbappend for your
# kernel's recipe, which must support configuration fragments.

FILESEXTRAPATHS:prepend := "${PANEL_INNOLUX_TV_TOP}/packaging:"
SRC_URI:append = " file://panel-innolux-tv.cfg"
