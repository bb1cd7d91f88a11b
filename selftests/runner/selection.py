# SPDX-License-Identifier: GPL-2.0
"""Chooses the scenarios that the user has named, and that the kernel is new enough for."""

import re
from collections.abc import Iterable, Sequence
from functools import cache

from panel_tv.workstation import Failure, provide

from . import scenarios
from .scenario import DEFAULT_SERIES, Scenario


@cache
def series_number(series: str) -> tuple[int, int]:
    """Turn a series such as "6.12" or "newest" into a value to compare with Scenario.since."""
    if not re.fullmatch(r"[0-9]+\.[0-9]+", series):
        # Only Debian can tell which series is the newest. The script refuses any other word.
        series = provide("kernel", "source", series).parent.name.removeprefix("source-")
    major, minor = series.split(".")
    return int(major), int(minor)


def can_run(scenario: Scenario, series: str) -> bool:
    return scenario.since <= series_number(series)


def runs_on_default_package(scenario: Scenario) -> bool:
    """Return True if "make test" runs the scenario, on Debian's package of the default series."""
    return (scenario.packaged in ("", DEFAULT_SERIES) and scenario.arch == "arm64"
            and not scenario.needs_our_kernel and not scenario.upstream)


def runs_all_that_the_default_does(chosen: Iterable[Scenario], series: str) -> bool:
    return all(can_run(one, series) for one in chosen if can_run(one, DEFAULT_SERIES))


def requirement(scenario: Scenario) -> str:
    major, minor = scenario.since
    return f"{scenario.name} needs Linux {major}.{minor} or later"


def require(scenario: Scenario, series: str) -> None:
    if not can_run(scenario, series):
        raise Failure(f"{requirement(scenario)}, not {series}")


def not_run(chosen: Iterable[Scenario], series: str) -> list[str]:
    """Return a line for each scenario that needs a later kernel."""
    return [f"not run: {requirement(one)}" for one in chosen if not can_run(one, series)]


def named(names: Sequence[str]) -> list[Scenario]:
    """Return the scenarios with these names or first words. With no name, return the usual ones."""
    def has_name(scenario: Scenario, name: str) -> bool:
        return scenario.name == name or scenario.name.startswith(f"{name}-")

    known = scenarios.ALL
    if not names:
        return [one for one in known if not one.only_when_named]
    for name in names:
        if not any(has_name(scenario, name) for scenario in known):
            raise Failure(f"'{name}' is no scenario; try " + " ".join(one.name for one in known))
    return [one for one in known if any(has_name(one, name) for name in names)]


def check_names(names: Sequence[str], series: str) -> None:
    """Refuse a name that is unknown, or none of whose scenarios can run on this kernel."""
    series_number(series)
    for name in names:
        require(min(named([name]), key=lambda scenario: scenario.since), series)


def check_quick_names(names: Sequence[str]) -> None:
    """Refuse a name none of whose scenarios "make test" runs."""
    for name in names:
        if not any(runs_on_default_package(scenario) for scenario in named([name])):
            raise Failure(f"{name} does not run on Debian's packaged Linux {DEFAULT_SERIES}; "
                          "leave out --quick")
