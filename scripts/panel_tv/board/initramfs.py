# SPDX-License-Identifier: GPL-2.0
"""Choosing the files of an initramfs, and packing them."""

import re
import stat
from collections.abc import Mapping, Sequence
from pathlib import Path, PurePosixPath

from panel_tv.workstation import CROSS, Failure, run

Files = dict[str, bytes]

_LIBRARIES = ("lib/*-linux-gnu*", "usr/lib/*-linux-gnu*",
              *(f"usr/lib/*-linux-gnu*/{private}"
                for private in ("weston", "pulseaudio", "blas", "lapack")))


def _entry(name: str, mode: int, data: bytes = b"") -> bytes:
    fields = (0, mode, 0, 0, 1, 0, len(data), 0, 0, 0, 0, len(name) + 1, 0)
    header = ("070701" + "".join(f"{value:08x}" for value in fields) + name + "\0").encode()
    return header + bytes(-len(header) % 4) + data + bytes(-len(data) % 4)


def archive(files: Mapping[str, bytes]) -> bytes:
    """A cpio archive of the files, all executable, with their directories."""
    directories = {str(parent) for name in files for parent in PurePosixPath(name).parents}
    entries = [_entry(name, stat.S_IFDIR | 0o755) for name in sorted(directories - {"."})]
    entries += [_entry(name, stat.S_IFREG | 0o755, data) for name, data in files.items()]
    return b"".join(entries) + _entry("TRAILER!!!", 0)


def _library(root: Path, name: str) -> Path:
    for directory in _LIBRARIES:
        for path in root.glob(f"{directory}/{name}"):
            return path
    raise Failure(f"the guest has no {name}")


def programs(root: Path, names: Sequence[str], libraries: Sequence[str] = ()) -> Files:
    """These files and libraries of an unpacked guest, and the libraries that they need."""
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
    return {str(path.relative_to(root)): path.read_bytes()
            for path in sorted((root / directory).rglob("*")) if path.is_file()}
