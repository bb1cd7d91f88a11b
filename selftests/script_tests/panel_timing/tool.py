# SPDX-License-Identifier: GPL-2.0
"""Running scripts/panel-timing."""

import functools
import os
import re
import subprocess
import tempfile
from pathlib import Path

TOP = Path(__file__).resolve().parents[3]
SCRIPT = TOP / "scripts/panel-timing"
CACHE = tempfile.TemporaryDirectory()


@functools.cache
def program():
    """What the script compiles and hands its arguments to; it starts far sooner by itself."""
    run("--check", "", script=SCRIPT, env={**os.environ, "PANEL_CACHE": CACHE.name})
    [path] = Path(CACHE.name).glob("*/panel-timing")
    return path


def run(*args, stdin="", script=None, **options):
    return subprocess.run([script or program(), *map(str, args)], input=stdin, check=False,
                          capture_output=True, encoding="utf-8", **options)


def make(table, hz, khz, stereo=False, *more):
    return run(table.model, "--rate", hz, "--clock", khz, *["--3d"] * stereo, *more,
               *["--2160p"] * (table.timing.size[1] == 2160))


def properties(text):
    return {name: int(value, 0) for name, value in re.findall(r"([a-z-]+) = <(\w+)>;", text)}
