# SPDX-License-Identifier: GPL-2.0
"""Which scenarios each command chooses, on each kernel. Nothing is booted."""

import re
import subprocess
import sys

import pytest

from panel_tv.workstation import TOP
from selftests.runner import scenarios, selection


def collect(*arguments):
    return subprocess.run([sys.executable, "-m", "pytest", "selftests/runner", "--collect-only",
                           *arguments], cwd=TOP, text=True, capture_output=True)


def chosen(done):
    assert done.returncode == 0, done.stdout + done.stderr
    return set(re.findall(r"<Function (\S+)>", done.stdout))


def test_scenarios_that_need_a_later_kernel_are_named_and_not_counted():
    done = collect("--kernel=5.10", "-m", "not soak")
    assert "not run: fan needs Linux 6.2 or later" in done.stdout
    assert "not run: kunit-usual needs Linux 6.1 or later" in done.stdout
    assert "test_with_sanitizers[modes]" in chosen(done)
    assert not {"test_with_sanitizers[fan]", "test_kunit[kunit-usual]"} & chosen(done)


def test_make_test_on_an_old_kernel_leaves_out_only_kunit():
    done = collect("--kernel=5.10", "-m", "not deep and not soak")
    assert re.findall(r"not run: (\S+)", done.stdout) == ["kunit-usual"]
    assert "test_on_debians_kernel[trees]" in chosen(done)


def test_the_two_targets_together_run_every_scenario():
    quick = chosen(collect("-m", "not deep and not soak"))
    deep = chosen(collect("-m", "deep"))
    assert not quick & deep
    assert "test_kunit[kunit-usual]" in quick
    assert "test_line_coverage" in deep
    for scenario in selection.named([]):
        if scenario.packaged:
            assert any(name.endswith(f"[{scenario.name}]") for name in quick | deep)
        elif scenario.since <= (6, 12):
            assert f"test_with_sanitizers[{scenario.name}]" in deep


# This test is deep because it fetches the newest kernel to learn its version.
@pytest.mark.deep
def test_the_newest_kernel_runs_every_scenario():
    assert selection.not_run(scenarios.ALL, "newest") == []


def test_the_coverage_goal_applies_from_the_default_kernel_on():
    assert selection.runs_all_that_the_default_does(scenarios.ALL, "6.12")
    assert selection.runs_all_that_the_default_does(scenarios.ALL, "7.0")
    assert not selection.runs_all_that_the_default_does(scenarios.ALL, "6.1")


def test_a_first_word_runs_what_it_can():
    done = collect("--kernel=5.10", "--scenario=late", "-m", "deep")
    assert "not run: late-devlink-on needs Linux 6.1 or later" in done.stdout
    assert chosen(done) == {"test_with_sanitizers[late-devlink-off]"}


def test_some_scenarios_run_only_when_named():
    assert "test_with_sanitizers[ffmpeg]" in chosen(collect("--scenario=ffmpeg"))
    assert not [name for name in chosen(collect()) if "ffmpeg" in name]


def test_naming_a_scenario_that_cannot_run_is_an_error():
    done = subprocess.run([TOP / "scripts/board", "test", "modes", "socs-am625"], text=True,
                          capture_output=True)
    assert (done.returncode, done.stderr) == (
        2, "board: socs-am625-cold needs Linux 7.3 or later, not 6.12\n")


def test_naming_a_deep_scenario_with_quick_is_an_error():
    done = subprocess.run([TOP / "scripts/board", "test", "--quick", "modes", "fan"], text=True,
                          capture_output=True)
    assert (done.returncode, done.stderr) == (
        2, "board: fan does not run on Debian's packaged Linux 6.12; leave out --quick\n")
