# SPDX-License-Identifier: GPL-2.0
"""Tests of the device tree bindings and the overlays."""
