# SPDX-License-Identifier: GPL-2.0
"""Paths and programs of the workstation, which is the machine that the tools run on."""

import importlib.util
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

# scripts/lib/common.sh gives the shell scripts the same four values.
TOP = Path(__file__).resolve().parents[2]
CACHE = Path(os.environ.get("PANEL_CACHE")
             or Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache",
                     "panel-innolux-tv"))
BUILD = TOP / "build"
JOBS = int(os.environ.get("JOBS") or len(os.sched_getaffinity(0)))

CROSS = "aarch64-linux-gnu-"


class Failure(Exception):
    """Ends the command with a message, and no traceback."""


def say(text: str) -> None:
    """Print progress or a problem, on standard error."""
    print(text, file=sys.stderr, flush=True)


def run(*command: str | Path, cwd: Path | None = None, stdin: str = "") -> str:
    """Return the command's output. Anything on its stderr, a warning too, is a failure."""
    done = subprocess.run(command, cwd=cwd, input=stdin, text=True, capture_output=True)
    if done.returncode or done.stderr:
        raise Failure(f"{command[0]} failed:\n{done.stderr or done.stdout}")
    return done.stdout


def need(*packages: str) -> None:
    """Install those of these Debian packages that are missing."""
    command = ["bash", "-c", '. "$1"; shift; need "$@"', Path(sys.argv[0]).name,
               str(TOP / "scripts/lib/common.sh"), *packages]
    if subprocess.run(command, stdin=subprocess.DEVNULL).returncode:
        raise Failure("the set-up failed")


def need_modules(**packages: str) -> None:
    """Make these Python modules importable. Each keyword's value is its Debian package."""
    missing = {module: package for module, package in packages.items()
               if not importlib.util.find_spec(module)}
    if not missing:
        return
    if not shutil.which("dpkg-query"):
        names = " and ".join(f"{module} ({package})" for module, package in missing.items())
        raise Failure(f"install the Python library {names}")
    need(*missing.values())
    importlib.invalidate_caches()


def provide(script: str, *arguments: str) -> Path:
    """Run one of the set-up scripts, which shows its own progress and prints a directory."""
    done = subprocess.run([TOP / "scripts" / script, *arguments], text=True,
                          stdout=subprocess.PIPE)
    if done.returncode:
        raise Failure("the set-up failed")
    return Path(done.stdout.strip())


def exit_with(name: str, main: Callable[[], bool]) -> NoReturn:
    """Run a command's main function. The status is 0 for True, 1 for False, 2 for a Failure."""
    try:
        sys.exit(0 if main() else 1)
    except Failure as failure:
        say(f"{name}: {failure}")
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
    except BrokenPipeError:
        # sys.exit() would try to flush the output again.
        os._exit(128 + signal.SIGPIPE)
