# SPDX-License-Identifier: GPL-2.0
"""What every run of pytest shares: the options, the set-up, and how results are reported."""

import os
import shutil

import pytest

from panel_tv.workstation import TOP, Failure, need
from selftests.runner.scenario import DEFAULT_SERIES

# Settings for the caller's own board must not reach the kernels that the tests build.
_CALLERS_SETTINGS = ("MAKEFLAGS", "MAKELEVEL", "MFLAGS", "ARCH", "CROSS_COMPILE", "KDIR",
                     "KERNEL_SRC", "KBUILD_OUTPUT")


def pytest_addoption(parser):
    group = parser.getgroup("panel-innolux-tv")
    group.addoption("--kernel", default=DEFAULT_SERIES, metavar="SERIES",
                    help="the kernel to build: 5.10, 6.1, 6.12 (the default) or newest")
    group.addoption("--scenario", action="append", default=[], metavar="NAME",
                    help="boot only the scenarios with this name or first word")
    group.addoption("--seed", type=int, default=1, help="for the random operations of make soak")
    group.addoption("--all", action="store_true", help="run the whole install test")


def _install_packages(config):
    """Install them all at the start, so that sudo asks only once, and where the user can see it."""
    lines = (TOP / "selftests/packages.txt").read_text().splitlines()
    packages = [word for line in lines for word in line.partition("#")[0].split()]
    with config.pluginmanager.getplugin("capturemanager").global_and_fixture_disabled():
        try:
            need(*packages)
        except Failure as failure:
            raise pytest.UsageError(failure) from None


def pytest_configure(config):
    os.environ["PATH"] += ":/usr/sbin:/sbin"
    for name in _CALLERS_SETTINGS:
        os.environ.pop(name, None)
    is_worker = hasattr(config, "workerinput")
    if not is_worker and shutil.which("dpkg-query"):
        _install_packages(config)


@pytest.hookimpl(hookwrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    """A test that did not run has failed, and so has one that is expected to fail."""
    report = (yield).get_result()
    if report.skipped or hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"No test may be skipped or expected to fail: {report.longrepr}"
        vars(report).pop("wasxfail", None)


@pytest.hookimpl(hookwrapper=True, tryfirst=True)
def pytest_make_collect_report():
    """The same holds for a module that skips itself."""
    report = (yield).get_result()
    if report.skipped:
        report.outcome = "failed"
        report.longrepr = f"No module may be skipped: {report.longrepr}"


@pytest.fixture
def note(record_property):
    """A function that adds a line, such as a measured figure, to the summary of the run."""
    return lambda text: record_property("note", text)


def pytest_terminal_summary(terminalreporter):
    reports = terminalreporter.getreports("passed") + terminalreporter.getreports("failed")
    for report in reports:
        for name, text in getattr(report, "user_properties", []):
            if name == "note":
                terminalreporter.write_line(text)


def pytest_unconfigure(config):
    """End the output with "N passed, N failed"."""
    terminal = config.pluginmanager.getplugin("terminalreporter")
    if terminal and terminal.stats and not config.option.collectonly:
        passed, failed, errors = (len(terminal.getreports(outcome))
                                  for outcome in ("passed", "failed", "error"))
        terminal.write_line(f"{passed} passed, {failed + errors} failed")
