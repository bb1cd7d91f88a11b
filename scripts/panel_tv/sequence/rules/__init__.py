# SPDX-License-Identifier: GPL-2.0
"""The sequence rules, and the code that applies them to a stream of changes."""
