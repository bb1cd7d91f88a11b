# SPDX-License-Identifier: GPL-2.0
"""Keeps the tests whose scenarios the user has named, and that the kernel is new enough for."""

import pytest

from panel_tv.workstation import Failure

from . import kunit, selection
from .scenario import DEFAULT_SERIES


def pytest_configure(config):
    """Refuse a wrong name before anything is built."""
    try:
        selection.check_names(config.option.scenario, config.option.kernel)
    except Failure as failure:
        raise pytest.UsageError(failure) from None


def pytest_report_header(config):
    names = config.option.scenario
    chosen = selection.named(names) if names else [*selection.named([]), kunit.USUAL]
    if "not deep" in config.option.markexpr:
        # Then --kernel applies to KUnit alone, because the scenarios boot Debian's kernel.
        chosen = [one for one in chosen if one is kunit.USUAL]
    return selection.not_run(chosen, config.option.kernel)


def _is_wanted(item, config):
    names = config.option.scenario
    scenario = item.callspec.params.get("scenario") if hasattr(item, "callspec") else None
    if scenario is None:
        return not names
    if names and scenario.name not in [one.name for one in selection.named(names)]:
        return False
    if not names and scenario.only_when_named:
        return False
    series = DEFAULT_SERIES if item.get_closest_marker("packaged") else config.option.kernel
    return selection.can_run(scenario, series)


def pytest_collection_modifyitems(config, items):
    items[:] = [item for item in items if _is_wanted(item, config)]


@pytest.fixture
def series(request):
    """The series of the kernel to build."""
    return request.config.option.kernel
