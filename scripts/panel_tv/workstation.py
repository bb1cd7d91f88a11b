# SPDX-License-Identifier: GPL-2.0
"""Paths and programs of the workstation, which is the machine that the tools run on."""

import contextlib
import errno
import importlib.util
import io
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn, TextIO


def _cache_directory() -> Path:
    # expanduser() reads the user's account if HOME is unset. It fails if there is no account.
    home = os.path.expanduser("~")
    if home == "~":
        home = "/"
    caches = os.environ.get("XDG_CACHE_HOME") or Path(home, ".cache")
    return Path(os.path.abspath(os.environ.get("PANEL_CACHE") or Path(caches, "panel-innolux-tv")))


def _build_directory() -> Path:
    """Return build/ in the checkout, or in the cache if the checkout is read-only."""
    build = TOP / "build"
    if os.access(build if build.exists() else TOP, os.W_OK):
        return build
    return CACHE / "build"


def _jobs() -> int:
    # scripts/lib/common.sh refuses any other value, for the commands that run jobs.
    jobs = os.environ.get("JOBS", "")
    return int(jobs) if jobs.isdecimal() else len(os.sched_getaffinity(0))


# scripts/lib/common.sh gives the shell scripts the same four values.
TOP = Path(__file__).resolve().parents[2]
CACHE = _cache_directory()
BUILD = _build_directory()
JOBS = _jobs()

CROSS = "aarch64-linux-gnu-"

# scripts/lib/common.sh exits with this status after it has printed the cause.
_SCRIPT_GAVE_CAUSE = 2


class Failure(Exception):
    """Ends the command with a message, and no traceback."""


class SetUpFailure(Failure):
    """A set-up script has failed, and has already told the user why."""


def say(text: str) -> None:
    """Print progress or a problem, on standard error."""
    print(text, file=sys.stderr, flush=True)


def attempt(*command: str | Path, cwd: Path | None = None,
            stdin: bytes = b"") -> subprocess.CompletedProcess[bytes]:
    """Run a program, and return its status and output whether or not it succeeds.

    The program's messages are not translated, so they can be parsed. If it has failed for lack of
    disk space or memory, this raises OSError, so that no caller blames the program's input.
    """
    # Kbuild drops LC_ALL, so the variables that it overrules must go too.
    environment = {name: value for name, value in os.environ.items()
                   if not name.startswith(("LC_", "LANG"))}
    done = subprocess.run(command, cwd=cwd, input=stdin, capture_output=True,
                          env={**environment, "LC_ALL": "C"})
    if done.returncode:
        for number in errno.ENOSPC, errno.EDQUOT, errno.ENOMEM:
            if os.strerror(number).encode() in done.stderr:
                raise OSError(number, os.strerror(number), str(command[0]))
    return done


def run(*command: str | Path, cwd: Path | None = None, stdin: str = "") -> str:
    """Return the command's output. Anything on its stderr, a warning too, is a failure."""
    done = attempt(*command, cwd=cwd, stdin=stdin.encode())
    if done.returncode or done.stderr:
        raise Failure(f"{command[0]} failed:\n{os.fsdecode(done.stderr or done.stdout)}")
    return os.fsdecode(done.stdout)


def _check_set_up(status: int) -> None:
    if status == _SCRIPT_GAVE_CAUSE:
        raise SetUpFailure("the set-up failed")
    if status:
        raise Failure("the set-up failed")


def _can_install() -> bool:
    """Return whether this is a checkout on Debian. A packaged tool installs nothing itself."""
    return bool(shutil.which("dpkg-query")) and (TOP / "scripts/lib/common.sh").exists()


def need(*packages: str) -> None:
    """Install those of these Debian packages that are missing, and say so first."""
    if not _can_install():
        raise Failure(f"install these Debian packages, or their equivalents: {' '.join(packages)}")
    command = ["bash", "-c", '. "$1"; shift; need "$@"', Path(sys.argv[0]).name,
               str(TOP / "scripts/lib/common.sh"), *packages]
    _check_set_up(subprocess.run(command, stdin=subprocess.DEVNULL).returncode)


def _install(kind: str, missing: dict[str, str]) -> None:
    """Install the packages of the missing things, or else tell the user to."""
    if not missing:
        return
    if not _can_install():
        names = " and ".join(f"{name} ({package})" for name, package in missing.items())
        raise Failure(f"install the {kind} {names}")
    need(*dict.fromkeys(missing.values()))


def need_modules(**packages: str) -> None:
    """Make these Python modules importable. Each keyword's value is its Debian package."""
    _install("Python library", {module: package for module, package in packages.items()
                                if not importlib.util.find_spec(module)})
    importlib.invalidate_caches()


def need_programs(**packages: str) -> None:
    """Make these programs available. Each keyword's value is its Debian package."""
    _install("program", {program: package for program, package in packages.items()
                         if not shutil.which(program)})


def provide(script: str, *arguments: str) -> Path:
    """Run one of the set-up scripts, which shows its own progress and prints a directory."""
    done = subprocess.run([TOP / "scripts" / script, *arguments], stdout=subprocess.PIPE)
    _check_set_up(done.returncode)
    return Path(os.fsdecode(done.stdout.strip()))


def _describe(error: OSError) -> str:
    """Return one line on an error from the operating system."""
    cause = error.strerror or str(error)
    if not isinstance(error.filename, (str, bytes, Path)):
        return cause
    path = Path(os.fsdecode(error.filename))
    # The cache may be missing because one of its parents could not be made.
    if path.is_relative_to(CACHE) or path in CACHE.parents:
        return f"{path}: {cause}; PANEL_CACHE chooses another directory for the cache"
    return f"{path}: {cause}"


def _flush_or_discard(stream: TextIO | None) -> None:
    """Leave nothing in the stream's buffer that Python would fail to write as it exits."""
    if stream is None or stream.closed:
        return
    try:
        stream.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _run_main(main: Callable[[], bool]) -> bool:
    # The locale's character set, such as KOI8-R, may lack a character of the output.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        return main()
    finally:
        # A full disk shows only when the output is written. argparse's exit comes here too.
        if sys.stdout and not sys.stdout.closed:
            sys.stdout.flush()


def exit_with(name: str, main: Callable[[], bool]) -> NoReturn:
    """Run a command's main function, and exit with status 0 if it returns True, or 1 if False.

    A Failure, or a fault of the workstation such as a full disk, gets a message and status 2.
    """
    status, problem = 2, ""
    try:
        status = 0 if _run_main(main) else 1
    except SetUpFailure:
        pass
    except Failure as failure:
        problem = str(failure)
    except KeyboardInterrupt:
        status = 128 + signal.SIGINT
    except BrokenPipeError:
        status = 128 + signal.SIGPIPE
    except OSError as error:
        problem = _describe(error)
    except MemoryError:
        problem = "the workstation is out of memory"

    if problem:
        # Standard error may be on the full disk too. The status must be right all the same.
        with contextlib.suppress(OSError):
            say(f"{name}: {problem}")
    _flush_or_discard(sys.stdout)
    _flush_or_discard(sys.stderr)
    sys.exit(status)
