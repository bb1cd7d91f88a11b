# SPDX-License-Identifier: GPL-2.0
"""Runs scripts/board try as a user does, and reads what it leaves."""

import subprocess
from xml.etree import ElementTree


def run_try(checkout, *arguments, stdin=""):
    return subprocess.run([checkout / "scripts/board", "try", *arguments], input=stdin, text=True,
                          capture_output=True)


def failures(done):
    """Return the text of each FAIL line, after checking that the status agrees."""
    lines = [line.removeprefix("FAIL: ") for line in done.stdout.splitlines()
             if line.startswith("FAIL: ")]
    assert done.returncode == (1 if lines else 0), done.stdout + done.stderr
    assert ("\nPASS: " in done.stdout) == (not lines)
    return lines


def junit_cases(path):
    """Return the message of each test case's failure, or None if it passed, by the case's name."""
    suite, = ElementTree.parse(path).getroot()
    cases = {case.get("name"): next((failure.get("message") for failure in case), None)
             for case in suite.iter("testcase")}
    assert int(suite.get("tests")) == len(cases)
    assert int(suite.get("failures")) == sum(1 for message in cases.values() if message)
    return cases
