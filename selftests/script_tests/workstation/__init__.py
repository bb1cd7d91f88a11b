# SPDX-License-Identifier: GPL-2.0
"""Tests of the tools on a workstation that is unusual or faulty."""
