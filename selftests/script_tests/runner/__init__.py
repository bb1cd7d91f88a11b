# SPDX-License-Identifier: GPL-2.0
"""Tests of the test runner and of the set-up scripts, which boot no kernel."""
