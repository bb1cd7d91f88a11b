# SPDX-License-Identifier: GPL-2.0
"""Paths and programs of the machine that runs QEMU. scripts/board sets the environment."""

import os
import subprocess
import sys
from pathlib import Path

TOP = Path(os.environ["TOP"])
CACHE = Path(os.environ["CACHE"])
BUILD = Path(os.environ["BUILD"])
JOBS = int(os.environ["JOBS"])
CROSS = "aarch64-linux-gnu-"


class Failure(Exception):
    """Ends the command with a message, and no traceback."""


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def run(*command: str | Path, cwd: Path | None = None, stdin: str = "") -> str:
    """Return the command's output. Anything on its stderr, a warning too, is a failure."""
    done = subprocess.run(command, cwd=cwd, input=stdin, text=True, capture_output=True)
    if done.returncode or done.stderr:
        raise Failure(f"{command[0]} failed:\n{done.stderr or done.stdout}")
    return done.stdout


def need(*packages: str) -> None:
    """Install the Debian packages that are missing."""
    script = f'. "$TOP/scripts/lib/common.sh"; need {" ".join(packages)}'
    if subprocess.run(["bash", "-c", script, "board"]).returncode:
        raise Failure("the set-up failed")


def provide(script: str, *arguments: str) -> Path:
    """Run one of the set-up scripts, which shows its own progress and prints a directory."""
    done = subprocess.run([TOP / "scripts" / script, *arguments], text=True,
                          stdout=subprocess.PIPE)
    if done.returncode:
        raise Failure("the set-up failed")
    return Path(done.stdout.strip())
