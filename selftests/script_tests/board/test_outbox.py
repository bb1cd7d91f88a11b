# SPDX-License-Identifier: GPL-2.0
"""The workstation's end of the outbox, with a guest that may send anything. No test here boots."""

import mmap
import os
import struct

import pytest

from panel_tv.board import outbox

# These are from scripts/virtual-board/module/outbox.c.
RING_OFFSET, RING_SIZE = 12, 8 << 20


class Guest:
    def __init__(self, ram, directory):
        ram.truncate(512 << 20)
        self.memory = mmap.mmap(ram.fileno(), outbox.SIZE, offset=outbox.ADDRESS - 0x40000000)
        self.outbox = outbox.Outbox(ram.fileno(), directory)
        self.written = 0

    def send(self, file, data):
        record = struct.pack("<II", file, len(data)) + data
        self.memory.seek(RING_OFFSET + self.written % RING_SIZE)
        before_wrap = RING_SIZE - self.written % RING_SIZE
        self.memory.write(record[:before_wrap])
        self.memory.seek(RING_OFFSET)
        self.memory.write(record[before_wrap:])
        self.written += len(record)
        struct.pack_into("<I", self.memory, 0, self.written)


@pytest.fixture
def guest(tmp_path):
    (tmp_path / "boot").mkdir()
    with open(os.memfd_create("ram"), "wb") as ram:
        yield Guest(ram, tmp_path / "boot")


def test_files_arrive_whole_across_the_end_of_the_ring(guest, tmp_path):
    piece = os.urandom(3 << 20)
    guest.send(0, b"first\n")
    guest.send(1, b"second\none\n")
    for _ in range(3):
        guest.send(0, piece)
        guest.send(1, b"more\n")
        guest.outbox.receive()

    assert (tmp_path / "boot/first").read_bytes() == piece * 3
    assert (tmp_path / "boot/second").read_text() == "one\nmore\nmore\nmore\n"


@pytest.mark.parametrize("name", [b"../beside", b"below/file", b"..", b"", b"a\0b", b"x" * 256])
def test_refuses_a_name_that_is_not_that_of_a_file_in_the_directory(guest, tmp_path, name):
    guest.send(0, name + b"\ncontent")

    with pytest.raises(outbox.BadRecord, match="illegal name"):
        guest.outbox.receive()
    assert list(tmp_path.rglob("*")) == [tmp_path / "boot"]


def test_refuses_too_many_bytes(guest, monkeypatch):
    monkeypatch.setattr(outbox, "MAX_MEGABYTES", 1)
    guest.send(0, b"large\n" + bytes(1 << 20))

    with pytest.raises(outbox.BadRecord, match="more than 1 MiB"):
        guest.outbox.receive()


def test_refuses_too_many_files(guest):
    for file in range(1001):
        guest.send(file, b"%d\n" % file)

    with pytest.raises(outbox.BadRecord, match="more than 1000 files"):
        guest.outbox.receive()


def test_refuses_a_count_that_is_beyond_the_ring(guest):
    struct.pack_into("<I", guest.memory, 0, RING_SIZE + 1)

    with pytest.raises(outbox.BadRecord, match="damaged"):
        guest.outbox.receive()
