# SPDX-License-Identifier: GPL-2.0
"""The report that programs get, and files that are large, damaged or not a board's tree."""

import gzip
import random
import resource
import struct

import pytest

from panel_tv.devicetree import dtb
from panel_tv.devicetree.check import check_tree
from panel_tv.devicetree.finding import Code, Level
from panel_tv.devicetree.inputs import read_tree

from .command import SCRIPT, run
from .trees import BOARD, FITS, TCON, TIMING, as_file, check, check_bytes, dtc

IMAGE_SIZE = 300 * 1024 * 1024
# The places of totalsize and size_dt_struct in a compiled tree's header.
TOTAL_SIZE_OFFSET, NODES_SIZE_OFFSET = 4, 36


def test_a_program_gets_the_codes_and_the_printed_lines():
    changes = TIMING + FITS + '&dsi { status = "disabled"; }; &vcc { regulator-always-on; };'
    with as_file(dtc(BOARD + changes)) as path:
        report = check_tree(read_tree([path]))
    assert [(finding.level, finding.code) for finding in report.findings] == [
        (Level.ERROR, Code.DISABLED), (Level.WARNING, Code.SEQUENCE)]
    assert report.has_errors
    assert check(changes) == (1, report.lines, "")


def test_other_files():
    good = dtc(BOARD)
    for data, cause in (
            (b"", "it is empty"), (BOARD.encode("utf-16"), "save it as UTF-8"),
            (b"\x7fELF" * 99, "no compiled device tree"), (gzip.compress(good), "gunzip"),
            (BOARD.encode() + b"\0", "a NUL byte"), (good[:-1], "cut short"),
            (good[:6], "cut short"),
            (good[:56] + b"\xff" * (len(good) - 56), "damaged"),
            (dtc("/dts-v1/; /plugin/; &gpio { x; };"), "give the board's tree first"),
            (dtc("/dts-v1/; / { images { fdt-1 { }; }; };"), "FIT image")):
        status, lines, error = check_bytes(data)
        assert (status, lines) == (2, []), cause
        assert cause in error


def test_padding_after_the_tree():
    status, _, _ = check_bytes(dtc(BOARD) + bytes(5000))
    assert status == 0


def run_in_little_memory(path):
    limit = 200 * 1024 * 1024
    return run(SCRIPT, path,
               preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (limit, limit)))


def sparse_file(directory, start):
    path = directory / "image"
    with open(path, "wb") as file:
        file.write(start)
        file.truncate(IMAGE_SIZE)
    return path


@pytest.mark.parametrize("header_counts_the_padding", [False, True])
def test_the_padding_of_an_image_is_not_read(header_counts_the_padding, tmp_path):
    blob = bytearray(dtc(BOARD))
    if header_counts_the_padding:
        struct.pack_into(">I", blob, TOTAL_SIZE_OFFSET, IMAGE_SIZE)
    result = run_in_little_memory(sparse_file(tmp_path, blob))
    assert (result.returncode, result.stderr) == (0, "")


def test_a_tree_over_the_limit_is_not_read(tmp_path):
    blob = bytearray(dtc(BOARD))
    struct.pack_into(">I", blob, TOTAL_SIZE_OFFSET, IMAGE_SIZE)
    struct.pack_into(">I", blob, NODES_SIZE_OFFSET, IMAGE_SIZE // 2)
    result = run_in_little_memory(sparse_file(tmp_path, blob))
    assert result.returncode == 2
    assert "over the limit of 4 MiB" in result.stderr


def test_an_endless_file():
    result = run_in_little_memory("/dev/zero")
    assert result.returncode == 2
    assert "no compiled device tree" in result.stderr


def test_the_limit_on_source():
    at_the_limit = BOARD.encode().ljust(dtb.SIZE_MAX, b"\n")
    assert check_bytes(at_the_limit)[0] == 0
    status, _, error = check_bytes(at_the_limit + b"\n")
    assert status == 2
    assert "over the limit of 4 MiB" in error


def test_damage_never_ends_in_a_traceback():
    good, chance, statuses = dtc(BOARD + TCON), random.Random(1), set()
    for _ in range(400):
        data = bytearray(good)
        for _ in range(3):
            data[chance.randrange(len(data))] ^= 1 << chance.randrange(8)
        status, _, _ = check_bytes(data)
        statuses.add(status)
    assert statuses == {0, 1, 2}
