# SPDX-License-Identifier: GPL-2.0
"""Tidies the cache of builds, and leaves out the install test's longer cases without --all."""

import shutil
import time

from panel_tv.workstation import CACHE


def _remove_unused_results():
    """Every edit of the driver leaves new results, so remove those unused for two days."""
    for directory in CACHE.glob("builds/result-*"):
        if directory.is_dir() and time.time() - directory.stat().st_mtime > 2 * 24 * 3600:
            shutil.rmtree(directory, ignore_errors=True)


def pytest_configure(config):
    # A worker must not remove a result that another worker is about to use.
    is_worker = hasattr(config, "workerinput")
    if not is_worker:
        _remove_unused_results()


def pytest_collection_modifyitems(config, items):
    if not config.option.all:
        items[:] = [item for item in items if not item.get_closest_marker("full_install")]
