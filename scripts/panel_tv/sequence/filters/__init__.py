# SPDX-License-Identifier: GPL-2.0
"""Filters that prepare an instrument's edges for the rules."""
