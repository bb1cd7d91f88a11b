# SPDX-License-Identifier: GPL-2.0
"""Tests of the sources, the bindings, the builds and the packages."""
