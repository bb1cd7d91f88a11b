# SPDX-License-Identifier: GPL-2.0
"""scripts/check-tree, which finds the mistakes in a board's compiled device tree.

The command:
    cli.py          reads the command line
    check.py        finds the driver's nodes, runs the checks and makes the report
    finding.py      defines what a check returns

Reading a tree as the kernel does:
    dtb.py          the file, its nodes and their properties
    devices.py      which nodes become devices
    references.py   properties that point at other nodes
    graph.py        ports and endpoints

The checks:
    schema.py       the rules of the bindings, whose errors wording.py turns into advice
    timing.py       the driver's verdict on a panel-timing node
    panel.py        the rest of the panel's and the T-con's nodes, through the modules below
    providers.py    everything that the panel depends on must probe
    claims.py       no other device may take its GPIOs, PWM channels or I2C address
    supplies.py     the voltages and switches of the regulators
    backlight.py    an external backlight
    video.py        the path from the panel back to the display controller
    transmitter.py  the needs of the LVDS transmitter, which hosts.py lists
"""
