# SPDX-License-Identifier: GPL-2.0
"""The project's tests. See docs/testing.md."""
