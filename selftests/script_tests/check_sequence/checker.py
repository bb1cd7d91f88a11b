# SPDX-License-Identifier: GPL-2.0
"""Run check-sequence within the test's own process, which is much quicker than starting it."""

import io
import json
import unittest
from contextlib import redirect_stderr, redirect_stdout

import pytest

from panel_tv.sequence.cli import main


def exit_status(*args):
    with pytest.raises(SystemExit) as stop:
        main([str(arg) for arg in args])
    return stop.value.code


class CheckerTest:
    """The base of every class of tests here. Each test has an empty directory, self.dir."""

    @pytest.fixture(autouse=True)
    def _use_temporary_directory(self, tmp_path):
        self.dir = tmp_path

    def file(self, content, name="capture"):
        """Write text or bytes to a file, and return its path."""
        path = self.dir / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def run_checker(self, *args):
        """Return the exit status, the standard output and the standard error."""
        out, err = io.StringIO(), io.StringIO()
        with redirect_stdout(out), redirect_stderr(err):
            status = exit_status(*args)
        return status, out.getvalue(), err.getvalue()

    def report(self, content, *options, model="v500dk1"):
        """Return a capture's JSON report with its rules keyed by id, and check the exit status."""
        status, out, err = self.run_checker(model, self.file(content), "--json", *options)
        assert out, err
        report = json.loads(out)
        if report["broken"]:
            assert (status, report["verdict"]) == (1, "fail")
        elif report["checked"]:
            assert (status, report["verdict"]) == (0, "pass")
        else:
            assert (status, report["verdict"]) == (2, "none")
        return report | {"rules": {rule["id"]: rule for rule in report["rules"]}}

    def assert_broken(self, content, ids, *options, model="v500dk1"):
        """Check that exactly these rules are broken, and return the results of all the rules.

        The ids are separated by spaces, so "" means that the capture breaks no rule.
        """
        report = self.report(content, *options, model=model)
        assert sorted(report["broken"]) == sorted(ids.split())
        return report["rules"]

    def assert_refused(self, content, message, *options, model="v500dk1"):
        status, out, err = self.run_checker(model, self.file(content), *options)
        assert (status, out) == (2, "")
        assert message in err


class CheckerTestCase(CheckerTest, unittest.TestCase):
    """The same, with unittest's assertions. Such a class cannot use pytest's parametrize."""

    maxDiff = None
