# SPDX-License-Identifier: GPL-2.0
"""Compiles the driver's tables and mode validator into a shared library for the workstation."""

import hashlib
import os
import platform
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from panel_tv.workstation import CACHE, TOP, Failure, need, say

_HERE = Path(__file__).parent
_MODELS = TOP / "drivers/models"
_DRIVER_SOURCES = [_MODELS / "models.c", _MODELS / "timing.c"]


def _has_system_compiler() -> bool:
    """Return whether cc exists and finds the C library's headers."""
    if not shutil.which("cc"):
        return False
    probe = subprocess.run(["cc", "-E", "-include", "stdio.h", "-"], input=b"", capture_output=True)
    return probe.returncode == 0


def _compiler() -> str:
    # CC is not used, because it often names the cross compiler for the user's board.
    if compiler := os.environ.get("HOSTCC"):
        return compiler
    if not _has_system_compiler():
        if not shutil.which("dpkg-query"):
            raise Failure("need a C compiler: install one, or set HOSTCC")
        need("gcc", "libc6-dev")
    return "cc"


def _compile(driver_files: list[Path], output: Path) -> None:
    # shim.h replaces all the kernel's headers, so an empty file will do for each #include.
    include = output.parent / "include"
    for file in driver_files:
        for header in re.findall(r"^#include <(.*)>", file.read_text(), re.MULTILINE):
            (include / header).parent.mkdir(parents=True, exist_ok=True)
            (include / header).touch()

    done = subprocess.run(
        [_compiler(), "-std=gnu11", "-O1", "-Wall", "-shared", "-fPIC", "-I", include,
         "-I", _MODELS, "-include", _HERE / "shim.h", "-DEXPORT_SYMBOL_IF_KUNIT(...)=",
         "-DMODULE_DEVICE_TABLE(...)=", "-o", output, *_DRIVER_SOURCES, _HERE / "library.c"],
        stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace")
    if done.returncode:
        if done.stderr:
            say(done.stderr.rstrip())
        raise Failure(f"failed: Compiling the driver's validator with {done.args[0]}")


def library() -> Path:
    """Return the library's path in the cache. It is compiled again whenever a source changes."""
    driver_files = [*_DRIVER_SOURCES, *sorted(_MODELS.glob("*.h"))]
    digest = hashlib.sha256(platform.machine().encode())
    for file in *driver_files, _HERE / "shim.h", _HERE / "library.c", Path(__file__):
        digest.update(file.read_bytes())

    path = CACHE.absolute() / f"panel-timing-{digest.hexdigest()[:12]}.so"
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        # The rename is atomic, so another run never loads a half-written library.
        with tempfile.TemporaryDirectory(prefix="panel-timing-", dir=path.parent) as directory:
            output = Path(directory, path.name)
            _compile(driver_files, output)
            output.rename(path)
    return path
