# SPDX-License-Identifier: GPL-2.0
"""Receives the files that the guest sends through its outbox, a ring buffer in its RAM.

scripts/virtual-board/module/outbox.c defines the layout. A user's program runs as root in the
guest, so nothing in the ring is trusted.
"""

import mmap
import struct
from pathlib import Path

# Where QEMU's virt machine has its RAM, and the part of that which dts.py reserves for the outbox.
_RAM_ADDRESS = 0x40000000
ADDRESS = 0x5f000000
_RING_SIZE = 8 << 20
# The counters come before the ring, and the size must be a multiple of any size of page.
SIZE = _RING_SIZE + (1 << 20)

# The most that one boot may send.
MAX_MEGABYTES = 1024
_MAX_FILES = 1000
_MAX_NAME_LENGTH = 255

# The outbox begins with three 32-bit counters: the bytes written, the bytes read, and the files.
_WRITTEN, _READ = 0, 1
_COUNTERS_SIZE = 12
_RECORD = struct.Struct("<II")


class BadRecord(Exception):
    """The guest has sent too much, or something that is not a file. The text says which."""


class Outbox:
    """The workstation's end of the outbox. It writes the guest's files into one directory."""

    def __init__(self, ram_descriptor: int, directory: Path) -> None:
        memory = memoryview(mmap.mmap(ram_descriptor, SIZE, offset=ADDRESS - _RAM_ADDRESS))
        self._counters = memory[:_COUNTERS_SIZE].cast("I")
        self._ring = memory[_COUNTERS_SIZE:_COUNTERS_SIZE + _RING_SIZE]
        self._directory = directory
        self._bytes_read = 0
        self._paths: dict[int, Path] = {}

    def _take_new_bytes(self) -> bytes:
        size = (self._counters[_WRITTEN] - self._bytes_read) % 2**32
        if size > _RING_SIZE:
            raise BadRecord("the guest has damaged its outbox")
        start = self._bytes_read % _RING_SIZE
        data = bytes(self._ring[start:start + size])
        data += self._ring[:size - len(data)]
        self._bytes_read += size
        self._counters[_READ] = self._bytes_read % 2**32
        if self._bytes_read > MAX_MEGABYTES << 20:
            raise BadRecord(f"the guest has sent more than {MAX_MEGABYTES} MiB")
        return data

    def _create(self, file: int, data: bytes) -> bytes:
        """Create the file that the first line of its first bytes names, and return the rest."""
        line, _, rest = data.partition(b"\n")
        name = line.decode(errors="surrogateescape")
        if name in ("", ".", "..") or "/" in name or "\0" in name or len(line) > _MAX_NAME_LENGTH:
            raise BadRecord(f"the guest has sent a file with the illegal name {name!r}")
        if len(self._paths) == _MAX_FILES:
            raise BadRecord(f"the guest has sent more than {_MAX_FILES} files")
        self._paths[file] = self._directory / name
        self._paths[file].write_bytes(b"")
        return rest

    def receive(self) -> None:
        """Append all that the guest has sent since the last call to its files."""
        data = self._take_new_bytes()
        received: dict[int, bytearray] = {}
        offset = 0
        while offset + _RECORD.size <= len(data):
            file, size = _RECORD.unpack_from(data, offset)
            offset += _RECORD.size
            received.setdefault(file, bytearray()).extend(data[offset:offset + size])
            offset += size

        for file, content in received.items():
            if file not in self._paths:
                content = bytearray(self._create(file, bytes(content)))
            with open(self._paths[file], "ab") as output:
                output.write(content)
