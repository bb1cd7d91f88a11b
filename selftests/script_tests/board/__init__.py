# SPDX-License-Identifier: GPL-2.0
"""Tests of scripts/board try and make demo."""
