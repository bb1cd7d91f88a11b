# SPDX-License-Identifier: GPL-2.0
"""Read samples and find their edges."""
