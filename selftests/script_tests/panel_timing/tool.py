# SPDX-License-Identifier: GPL-2.0
"""Runs panel-timing for the tests, and reads the nodes that it prints."""

import contextlib
import io
import re
import subprocess
from unittest import mock

import pytest

from panel_tv.timing import cli
from panel_tv.workstation import TOP

SCRIPT = TOP / "scripts/panel-timing"


def run(*arguments, stdin=""):
    """Run the command in this process, which is much faster than starting the script."""
    argv = [str(argument) for argument in arguments]
    data = stdin if isinstance(stdin, bytes) else stdin.encode()
    with (mock.patch("sys.stdin", io.TextIOWrapper(io.BytesIO(data))),
          contextlib.redirect_stdout(io.StringIO()) as stdout,
          contextlib.redirect_stderr(io.StringIO()) as stderr,
          pytest.raises(SystemExit) as exit):
        cli.main(argv)
    return subprocess.CompletedProcess(argv, exit.value.code, stdout.getvalue(), stderr.getvalue())


def run_script(*arguments, script=SCRIPT, stdin="", **options):
    return subprocess.run([script, *arguments], input=stdin, capture_output=True, text=True,
                          **options)


def make(table, hz, khz, stereo=False, sn65dsi84=False):
    """Ask for a node from one of limits.TABLES."""
    options = []
    if stereo:
        options.append("--3d")
    if sn65dsi84:
        options.append("--sn65dsi84")
    if table.timing.size[1] == 2160:
        options.append("--2160p")
    return run(table.model, "--rate", hz, "--clock", khz, *options)


def properties(text):
    return {name: int(value, 0) for name, value in re.findall(r"([a-z-]+) = <(\w+)>;", text)}
