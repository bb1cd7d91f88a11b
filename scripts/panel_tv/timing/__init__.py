# SPDX-License-Identifier: GPL-2.0
"""scripts/panel-timing, which makes and checks video modes.

cli.py         reads the command line
mode.py        defines a video mode
build.py       compiles the driver's tables and validator, with shim.h and library.c
driver.py      calls them
forms/         finds the modes in the text that another program printed
check.py       gives the verdict on a mode, for --check and for check-tree
report.py      prints those verdicts for all the modes in a text
search.py      finds the best mode for a pixel clock and a frame rate
node.py        prints that mode as a device tree node, or suggests another clock or rate
bridge.py      holds the limits that the SN65DSI84 bridge adds
edid_modes.py  adapts the driver's modes to the small fields of an EDID
edid.py        packs those modes into an EDID
"""
