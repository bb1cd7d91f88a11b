# SPDX-License-Identifier: GPL-2.0
"""Builds for the virtual board, boots it, and judges what it records. See docs/testing.md."""
