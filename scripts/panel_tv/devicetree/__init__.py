# SPDX-License-Identifier: GPL-2.0
"""scripts/check-tree, which finds the mistakes in a board's compiled device tree.

The command:
    cli.py          reads the command line
    inputs.py       makes one tree of the user's files, through the three modules below
    treefile.py     reads one file
    source.py       compiles a file that is source
    overlays.py     applies an overlay
    check.py        finds the driver's nodes, runs the checks and makes the report
    finding.py      defines what a check returns

Reading a tree as the kernel does:
    dtb.py          the file, its nodes and their properties
    devices.py      which nodes become devices
    references.py   properties that point at other nodes
    graph.py        ports and endpoints
    pads.py         the pads that a group of pins takes
    chips.py        what the drivers of common providers know, and a tree does not say

The checks:
    schema.py       the rules of the bindings, whose errors wording.py turns into advice
    timing.py       the driver's verdict on a panel-timing node
    panel.py        the rest of the panel's and the T-con's nodes, through the modules below
    providers.py    everything that the panel depends on must probe
    addresses.py    each of those on an I2C or SPI bus needs a free address
    loops.py        none of them may wait for itself
    entries.py      each GPIO, PWM and supply must fit its provider, and be read
    claims.py       no other device may take their GPIOs or PWM channels
    pinmux.py       their pin multiplexing must be applied, on pads that are free
    supplies.py     the voltages and switches of the regulators
    delays.py       the panel's delays, and the start-up delays of its supplies
    backlight.py    an external backlight, and in brightness.py the level that it starts with
    video.py        the path from the panel back to the display controller
    transmitter.py  the needs of the LVDS transmitter, which hosts.py lists
    clocks.py       the DSI lanes and the clocks that feed the transmitter
    converter.py    a converter from HDMI, DisplayPort or eDP in place of a transmitter
"""
