# SPDX-License-Identifier: GPL-2.0
"""Compiles copies of the project's sources in the cache, which keeps the checkout clean."""

import fcntl
import os
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from panel_tv.workstation import CACHE, CROSS, JOBS, TOP, Failure, attempt, run

from .initramfs import Files

# What a "make" in the checkout may have left among the sources.
_BUILD_PRODUCTS = (".o", ".ko", ".mod", ".mod.c", ".gcno", ".cmd", ".d", ".order", ".symvers")
# This file describes make's last successful run, until a source changes.
_UP_TO_DATE = ".up-to-date"


def sources(*patterns: str, base: Path = TOP) -> Files:
    """Read the source files that match these patterns. The keys are relative to base."""
    return {str(path.relative_to(base)): path.read_bytes()
            for pattern in patterns for path in base.glob(pattern)
            if path.is_file() and not path.name.endswith(_BUILD_PRODUCTS)}


@contextmanager
def build_directory(name: str, files: Mapping[str, bytes]) -> Iterator[Path]:
    """Lock a directory in the cache, and fill it with these sources.

    The directory outlasts the checkout, and only changed files are written, so make has little
    to do. Checkouts that differ and run side by side can each name their own set of directories
    in $PANEL_OBJECTS.
    """
    directory = CACHE / os.environ.get("PANEL_OBJECTS", "objects") / name
    directory.mkdir(parents=True, exist_ok=True)
    with open(directory / ".sources", "a+") as listing:
        fcntl.flock(listing, fcntl.LOCK_EX)
        listing.seek(0)
        for removed in set(listing.read().split()) - set(files):
            (directory / _UP_TO_DATE).unlink(missing_ok=True)
            (directory / removed).unlink(missing_ok=True)
        listing.truncate(0)
        print(*files, file=listing, flush=True)
        for relative, data in files.items():
            path = directory / relative
            if not path.exists() or path.read_bytes() != data:
                (directory / _UP_TO_DATE).unlink(missing_ok=True)
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(data)
        yield directory


def _make_command(directory: Path, arguments: Sequence[str]) -> list[str]:
    return ["make", "-s", f"-j{JOBS}", "-C", str(directory), "ARCH=arm64",
            f"CROSS_COMPILE={CROSS}", *arguments]


def make(directory: Path, *arguments: str) -> None:
    """Run make for arm64, unless the arguments say otherwise. A warning is a failure."""
    run(*_make_command(directory, arguments))


def make_if_changed(locked: Path, kernel: Path, *arguments: str) -> None:
    """Run make in the kernel's directory, unless nothing has changed since it last succeeded.

    locked comes from build_directory(). Kbuild takes seconds to find that it has nothing to do,
    and every run of "try" would spend them. A -C among the arguments chooses another Makefile.

    This is for users' commands, so a warning is no failure: it depends on their compiler, and even
    on their clock.
    """
    stamp = locked / _UP_TO_DATE
    # scripts/kernel writes this file when it has fetched or built the kernel.
    kernel_time = (kernel / ".complete").stat().st_mtime_ns
    call = repr((kernel, kernel_time, arguments))
    if stamp.exists() and stamp.read_text() == call:
        return
    stamp.unlink(missing_ok=True)
    done = attempt(*_make_command(kernel, arguments))
    if done.returncode:
        raise Failure(f"cannot build the modules:\n{os.fsdecode(done.stderr).rstrip()}")
    stamp.write_text(call)


def stripped(module: Path) -> bytes:
    """Read a kernel module without its debug information, which would slow the boot."""
    with tempfile.NamedTemporaryFile() as copy:
        run(CROSS + "strip", "--strip-debug", "-o", copy.name, module)
        return Path(copy.name).read_bytes()
