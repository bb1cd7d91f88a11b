# SPDX-License-Identifier: GPL-2.0
"""Runs check-tree with a whole command line."""

import contextlib
import io
import subprocess

import pytest

from panel_tv.devicetree import cli
from panel_tv.workstation import TOP

SCRIPT = TOP / "scripts/check-tree"


def run(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, cwd="/", **options)


def run_here(*arguments):
    """Run check-tree in this process, which is faster."""
    with (contextlib.redirect_stdout(io.StringIO()) as stdout,
          contextlib.redirect_stderr(io.StringIO()) as stderr,
          pytest.raises(SystemExit) as exit):
        cli.main([str(argument) for argument in arguments])
    return subprocess.CompletedProcess(arguments, exit.value.code, stdout.getvalue(),
                                       stderr.getvalue())
