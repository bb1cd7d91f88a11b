# SPDX-License-Identifier: GPL-2.0
"""A user's own programs and files, as the guest needs them."""

import shlex
from collections.abc import Sequence
from pathlib import Path

from panel_tv.workstation import Failure, provide

from . import initramfs

HOME = "root"
# The guest saves the program's output in this file, as it comes.
OUTPUT = "program.log"

_ELF = b"\x7fELF"
# Its class and byte order, and its machine.
_ARM64 = (b"\x02\x01", b"\xb7\x00")
_SHELLS = ([b"/bin/sh"], [b"/bin/ash"], [b"/bin/busybox", b"sh"])


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise Failure(f"{path}: {error.strerror}") from None


def _is_arm64(data: bytes) -> bool:
    return data.startswith(_ELF) and (data[4:6], data[18:20]) == _ARM64


def _check_script(path: Path, data: bytes) -> None:
    first = data.partition(b"\n")[0]
    words = first.removeprefix(b"#!").split()
    if b"\0" in data[:4096] or not data.strip():
        raise Failure(f"{path} is neither an arm64 program nor a script")
    if first.endswith(b"\r"):
        raise Failure(f"{path} has Windows line ends, which a shell does not take")
    if first.startswith(b"#!") and words != [b"/usr/bin/env", b"sh"] and not any(
            words[:len(shell)] == shell for shell in _SHELLS):
        raise Failure(f"{path} begins with {first.decode(errors='replace')}, but the board's only "
                      "interpreter is BusyBox's /bin/sh")


def check(path: Path) -> None:
    """Refuse a program that the board cannot run."""
    data = _read(path)
    if not data.startswith(_ELF):
        _check_script(path, data)
    elif not _is_arm64(data):
        raise Failure(f"{path} is no arm64 program; build it with aarch64-linux-gnu-gcc")


def files(paths: Sequence[Path]) -> initramfs.Files:
    """These in the guest's home directory, and the libraries that the programs among them need."""
    found: initramfs.Files = {}
    for path in dict.fromkeys(paths):
        data = _read(path)
        if found.setdefault(f"{HOME}/{path.name}", data) != data:
            raise Failure(f"two of the files are called {path.name}")
        if _is_arm64(data):
            guest, name = provide("guest", "base"), str(path.resolve())
            try:
                found |= initramfs.programs(guest, [name])
            except Failure as failure:
                raise Failure(f"{path}: {failure}; link it statically") from None
            del found[name]
    return found


def command(path: Path, arguments: Sequence[str]) -> str:
    """Runs it, and prints "status N". What it leaves running would hold the output open."""
    words = shlex.join([f"./{path.name}", *arguments])
    return f"""
        {{
            setsid sh -c 'exec "$@"' sh {words} &
            wait $!
            echo status $? >/tmp/status
            kill -KILL -$! 2>/dev/null
        }} 2>&1 | save {OUTPUT}
        cat /tmp/status"""
