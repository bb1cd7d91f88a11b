# SPDX-License-Identifier: GPL-2.0
"""The committed table of frame rates in selftests/real-board/ follows the datasheets."""

from selftests.runner import rates_header


def test_is_current():
    assert rates_header.PATH.read_text() == rates_header.text(), (
        f"rates.h is out of date; run: {rates_header.COMMAND}")
