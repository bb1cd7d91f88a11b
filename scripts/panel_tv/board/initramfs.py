# SPDX-License-Identifier: GPL-2.0
"""Collects the files of an initramfs, and packs them."""

import os
import re
import stat
from collections.abc import Mapping, Sequence
from pathlib import Path, PurePosixPath

from panel_tv.workstation import CROSS, Failure, run

# The contents of files, by their paths in the guest without the first slash.
Files = dict[str, bytes]

# Where Debian's packages put shared libraries. The guest gets them all in /lib.
_LIBRARY_DIRECTORIES = ("lib/*-linux-gnu*", "usr/lib/*-linux-gnu*",
                        *(f"usr/lib/*-linux-gnu*/{private}"
                          for private in ("weston", "pulseaudio", "blas", "lapack")))


class MissingLibrary(Failure):
    """A program needs a shared library that the guest's packages lack."""


def _padded(data: bytes) -> bytes:
    """Add zeros up to a multiple of four bytes."""
    return data + bytes(-len(data) % 4)


def _entry(name: str, mode: int, data: bytes = b"") -> bytes:
    """Return one member of a cpio archive in the "newc" format, which the kernel unpacks."""
    encoded_name = os.fsencode(name) + b"\0"
    fields = {"inode": 0, "mode": mode, "uid": 0, "gid": 0, "links": 1, "mtime": 0,
              "size": len(data), "major": 0, "minor": 0, "rmajor": 0, "rminor": 0,
              "name size": len(encoded_name), "checksum": 0}
    header = "070701" + "".join(f"{value:08x}" for value in fields.values())
    return _padded(header.encode() + encoded_name) + _padded(data)


def archive(files: Mapping[str, bytes]) -> bytes:
    """Return a cpio archive of the files, all executable, with their directories."""
    directories = {str(parent) for name in files for parent in PurePosixPath(name).parents}
    entries = [_entry(name, stat.S_IFDIR | 0o755) for name in sorted(directories - {"."})]
    entries += [_entry(name, stat.S_IFREG | 0o755, data) for name, data in files.items()]
    return b"".join(entries) + _entry("TRAILER!!!", 0)


def _library(root: Path, name: str) -> Path:
    for directory in _LIBRARY_DIRECTORIES:
        for path in root.glob(f"{directory}/{name}"):
            return path
    raise MissingLibrary(f"the guest has no {name}")


def programs(root: Path, names: Sequence[str], libraries: Sequence[str] = ()) -> Files:
    """Read programs and libraries from the packages unpacked in root, with all that they need."""
    files = {name: (root / name).read_bytes() for name in names}
    files |= {f"lib/{name}": _library(root, name).read_bytes() for name in libraries}
    unread = [root / name for name in names]
    while unread:
        needed = set(re.findall(r"NEEDED.*\[(.*)\]", run(CROSS + "readelf", "-dW", *unread)))
        new = [name for name in sorted(needed) if f"lib/{name}" not in files]
        unread = [_library(root, name) for name in new]
        files |= {f"lib/{name}": path.read_bytes() for name, path in zip(new, unread)}
    return files


def tree(root: Path, directory: str) -> Files:
    """Read every file below root/directory. The keys are relative to root."""
    return {str(path.relative_to(root)): path.read_bytes()
            for path in sorted((root / directory).rglob("*")) if path.is_file()}
