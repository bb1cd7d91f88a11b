# SPDX-License-Identifier: GPL-2.0
"""The virtual board: a QEMU machine that runs the driver and records the panel's signals."""
