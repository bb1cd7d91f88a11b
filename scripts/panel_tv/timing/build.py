# SPDX-License-Identifier: GPL-2.0
"""Compiles the driver's tables and mode validator into a shared library, and loads it.

Whatever goes wrong here is a fault of the workstation, and raises a Failure with one line.
"""

import contextlib
import hashlib
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
from ctypes import CDLL
from pathlib import Path

from panel_tv.workstation import CACHE, TOP, Failure, exit_with, need

_HERE = Path(__file__).parent
_MODELS = TOP / "drivers/models"
_DRIVER_SOURCES = [_MODELS / "models.c", _MODELS / "timing.c"]
# Only the Debian package has this file, which takes the place of the driver's sources.
_PACKAGED_LIBRARY = _HERE / "validator.so"


def _driver_files() -> list[Path]:
    return [*_DRIVER_SOURCES, *sorted(_MODELS.glob("*.h"))]


def _has_system_compiler() -> bool:
    """Return whether cc exists and finds the C library's headers, which Debian packages apart."""
    if not shutil.which("cc"):
        return False
    probe = subprocess.run(["cc", "-E", "-include", "stdio.h", "-"], input=b"", capture_output=True)
    return probe.returncode == 0


def _compiler() -> str:
    # CC is not used, because it often names the cross compiler for the user's board.
    if compiler := os.environ.get("HOSTCC"):
        if not shutil.which(compiler):
            raise Failure(f"HOSTCC is '{compiler}', and there is no such program")
        return compiler
    if not _has_system_compiler():
        need("gcc", "libc6-dev")
    return "cc"


def _first_error(messages: str) -> str:
    """Return the line of the compiler's messages that is the most likely to name the cause."""
    lines = messages.strip().splitlines() or ["it printed no message"]
    errors = [line for line in lines if re.search("error|failed", line, re.IGNORECASE)]
    return (errors or lines)[0]


def _compile(directory: Path) -> Path:
    """Compile the library in an empty directory, and return its path."""
    # shim.h replaces all the kernel's headers, so an empty file will do for each #include.
    include = directory / "include"
    for file in _driver_files():
        for header in re.findall(r"^#include <(.*)>", file.read_text("utf-8"), re.MULTILINE):
            (include / header).parent.mkdir(parents=True, exist_ok=True)
            (include / header).touch()

    compiler, output = _compiler(), directory / "validator.so"
    done = subprocess.run(
        [compiler, "-std=gnu11", "-O1", "-Wall", "-shared", "-fPIC", "-s", "-I", include,
         "-I", _MODELS, "-include", _HERE / "shim.h", "-DEXPORT_SYMBOL_IF_KUNIT(...)=",
         "-DMODULE_DEVICE_TABLE(...)=", "-o", output, *_DRIVER_SOURCES, _HERE / "library.c"],
        stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace",
        env={**os.environ, "LC_ALL": "C"})
    if done.returncode:
        raise Failure(f"failed: Compiling the driver's validator with {compiler}: "
                      f"{_first_error(done.stderr)}")
    return output


def _path_in_cache() -> Path:
    """Return a path that changes whenever a source does."""
    digest = hashlib.sha256(platform.machine().encode())
    for file in *_driver_files(), _HERE / "shim.h", _HERE / "library.c", Path(__file__):
        digest.update(file.read_bytes())
    return CACHE / f"panel-timing-{digest.hexdigest()[:12]}.so"


def _store(library: Path, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    # The rename is atomic, so another run never loads a half-written library.
    with tempfile.TemporaryDirectory(prefix="panel-timing-", dir=path.parent) as directory:
        os.rename(shutil.copy(library, directory), path)


def _load_from_sources() -> CDLL:
    cached = _path_in_cache()
    with contextlib.suppress(OSError):
        return CDLL(str(cached))

    with tempfile.TemporaryDirectory(prefix="panel-timing-") as directory:
        library = _compile(Path(directory))
        try:
            _store(library, cached)
            # The copy is preferred, because some systems allow no code to run from /tmp.
            return CDLL(str(cached))
        except OSError:
            # The cache only saves time, so one that is read-only or full is no reason to fail.
            return CDLL(str(library))


def load() -> CDLL:
    """Return the library, which is compiled first if neither the package nor the cache has it."""
    try:
        if _PACKAGED_LIBRARY.exists():
            return CDLL(str(_PACKAGED_LIBRARY))
        return _load_from_sources()
    except OSError as error:
        raise Failure(f"cannot build or load the driver's validator: {error}") from None


def _write_for_package(destination: str) -> bool:
    with tempfile.TemporaryDirectory(prefix="panel-timing-") as directory:
        shutil.copy(_compile(Path(directory)), Path(destination, _PACKAGED_LIBRARY.name))
    return True


# scripts/make-deb runs this module, with the package's copy of this directory as the argument.
if __name__ == "__main__":
    exit_with("make-deb", lambda: _write_for_package(sys.argv[1]))
