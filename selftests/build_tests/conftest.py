# SPDX-License-Identifier: GPL-2.0
"""Leaves out the longer cases of the install test, unless pytest has the option --all."""


def pytest_collection_modifyitems(config, items):
    if not config.option.all:
        items[:] = [item for item in items if not item.get_closest_marker("full_install")]
