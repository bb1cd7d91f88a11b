# SPDX-License-Identifier: GPL-2.0
"""The private Debian systems in which test_install.py runs the real dpkg and dkms."""
