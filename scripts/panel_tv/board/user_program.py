# SPDX-License-Identifier: GPL-2.0
"""Checks, packs and starts the user's own program and files, for "try --run" and "--file"."""

import shlex
from collections.abc import Sequence
from pathlib import Path

from panel_tv.workstation import Failure

from . import initramfs
from .userspace import debian_root

# The guest's directory for the user's files, without the first slash.
HOME = "root"
# The guest's run-program saves the program's output in this file, as it comes.
OUTPUT = "program.log"
# The guest holds the files twice while it unpacks them, and needs room for its framebuffers too.
MAX_MEGABYTES = 128

_ELF = b"\x7fELF"
_ELF_64_BIT_LITTLE_ENDIAN = b"\x02\x01"
_ELF_MACHINE_ARM64 = b"\xb7\x00"
# The words after "#!" that the guest can run. Options for the shell may follow them.
_SHELLS = ([b"/bin/sh"], [b"/bin/ash"], [b"/bin/busybox", b"sh"])


def _check_size(path: Path, size: int) -> None:
    if size > MAX_MEGABYTES << 20:
        raise Failure(f"{path}: your program and files may take {MAX_MEGABYTES} MiB in all")


def _read(path: Path) -> bytes:
    with open(path, "rb") as file:
        data = file.read((MAX_MEGABYTES << 20) + 1)
    _check_size(path, len(data))
    return data


def _is_arm64(data: bytes) -> bool:
    return data.startswith(_ELF + _ELF_64_BIT_LITTLE_ENDIAN) and data[18:20] == _ELF_MACHINE_ARM64


def _has_interpreter(first_line: bytes) -> bool:
    """Return whether the guest can run a script that begins with this line."""
    if not first_line.startswith(b"#!"):
        return True
    words = first_line.removeprefix(b"#!").split()
    if words == [b"/usr/bin/env", b"sh"]:
        return True
    return any(words[:len(shell)] == shell for shell in _SHELLS)


def _check_script(path: Path, data: bytes) -> None:
    first = data.partition(b"\n")[0]
    if b"\0" in data[:4096] or not data.strip():
        raise Failure(f"{path} is neither an arm64 program nor a script")
    if first.endswith(b"\r"):
        raise Failure(f"{path} has Windows line ends, which a shell does not take")
    if not _has_interpreter(first):
        raise Failure(f"{path} begins with {first.decode(errors='replace')}, but the board's only "
                      "interpreter is BusyBox's /bin/sh")


def check(path: Path) -> None:
    """Raise a Failure for a program that the virtual board cannot run."""
    data = _read(path)
    if not data.startswith(_ELF):
        _check_script(path, data)
    elif not _is_arm64(data):
        raise Failure(f"{path} is no arm64 program; build it with aarch64-linux-gnu-gcc")


def files(paths: Sequence[Path]) -> initramfs.Files:
    """Place the files in the guest's home, and add the libraries that any program needs."""
    found: initramfs.Files = {}
    for path in dict.fromkeys(paths):
        data = _read(path)
        if found.setdefault(f"{HOME}/{path.name}", data) != data:
            raise Failure(f"two of the files are called {path.name}")
        _check_size(path, sum(map(len, found.values())))
        if _is_arm64(data):
            name = str(path.resolve())
            try:
                found |= initramfs.programs(debian_root("arm64"), [name])
            except initramfs.MissingLibrary as failure:
                raise Failure(f"{path}: {failure}; link it statically") from None
            # Only the libraries were wanted: the program is already in the home directory.
            del found[name]
    return found


def command(path: Path, arguments: Sequence[str]) -> str:
    """Return the guest's command that runs the program, and then prints "status N"."""
    return shlex.join(["run-program", f"./{path.name}", *arguments])
