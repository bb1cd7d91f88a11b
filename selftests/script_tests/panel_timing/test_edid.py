# SPDX-License-Identifier: GPL-2.0
"""--edid. edid-decode reads each EDID, and the expected figures come from datasheets.py."""

import collections
import functools
import os
import pty
import re
import subprocess
from dataclasses import replace

import pytest

from panel_tv.datasheets import DATASHEETS, find
from panel_tv.timing import driver, edid, edid_modes
from panel_tv.workstation import TOP, Failure

from . import limits
from .tool import SCRIPT, run

each_model = pytest.mark.parametrize("model", DATASHEETS, ids=lambda model: model.name)

# edid-decode starts each timing's line in this way, whichever part of the EDID lists it.
ANY_TIMING = re.compile(r"(\d+)x(\d+)i? +[\d.]+ Hz")
TIMING = re.compile(r"(?P<hactive>\d+)x(?P<vactive>\d+) .* (?P<mhz>[\d.]+) MHz.*\n"
                    r" +Hfront +(\d+) Hsync +(\d+) Hback +(\d+) Hpol (?P<hpol>[PN])\n"
                    r" +Vfront +(\d+) Vsync +(\d+) Vback +(\d+) Vpol (?P<vpol>[PN])\n")

# The largest vertical front porch that a detailed timing can hold.
VFRONT_MAX = 63


@functools.cache
def write(name):
    return subprocess.run([SCRIPT, name, "--edid"], capture_output=True, check=True)


def edid_decode(*options, data=b""):
    return subprocess.run(["edid-decode", *options], input=data,
                          stdout=subprocess.PIPE).stdout.decode()


def decoded(model, *options):
    return edid_decode(*options, data=write(model.name).stdout)


def as_node(timing):
    """Turn a match of TIMING into the properties of a panel-timing node, for limits.py."""
    names = [axis + part for axis in "hv" for part in ("front-porch", "sync-len", "back-porch")]
    return {"clock-frequency": round(float(timing["mhz"]) * 10**6),
            "hactive": int(timing["hactive"]), "vactive": int(timing["vactive"]),
            "hsync-active": int(timing["hpol"] == "P"), "vsync-active": int(timing["vpol"] == "P"),
            **dict(zip(names, map(int, timing.group(4, 5, 6, 8, 9, 10))))}


def nodes(text):
    return [as_node(timing) for timing in TIMING.finditer(text)]


def tables_and_timings(model):
    """Pair the datasheet's tables, preferred one first, with the EDID's timings in order."""
    tables = [table for table in limits.TABLES if table.model == model.name]
    return list(zip(tables, TIMING.finditer(decoded(model)), strict=True))


def faults(table, timing, stereo=False):
    # The limit on the horizontal back porch is the SN65DSI84's, and not a panel's.
    return [name for name in limits.faults(table, as_node(timing), stereo) if name != "hback"]


def can_keep_3d(table):
    """Return whether the datasheet's shortest 3D frame fits in a detailed timing."""
    stereo, vback_max = table.timing.stereo, table.timing.vback_max
    if not stereo:
        return False
    blanking = stereo.vtotal - stereo.lines - table.timing.size[1]
    return not vback_max or blanking <= VFRONT_MAX + vback_max


@each_model
def test_the_only_failure_is_the_missing_640x480(model):
    failures = decoded(model, "--check").partition("\nFailures:\n")[2]
    [failure] = re.findall(r"^  (.*)", failures, re.MULTILINE)
    assert "640x480p60 timings are missing" in failure


@each_model
def test_name_and_size(model):
    text = decoded(model)
    width, height = model.size_mm
    assert f"Display Product Name: '{model.name}'" in text
    assert f"Maximum image size: {width / 10:.0f} cm x {height / 10:.0f} cm" in text
    assert text.count(f"({width:.0f} mm x {height:.0f} mm)") == len(model.timings)


@each_model
def test_each_table_has_a_legal_timing_at_its_typical_rate(model):
    for table, timing in tables_and_timings(model):
        assert faults(table, timing) == []
        assert limits.rate(as_node(timing)) == pytest.approx(table.timing.hz.typ, rel=1e-4)


@each_model
def test_the_driver_accepts_each_timing_without_a_warning(model):
    for _, timing in tables_and_timings(model):
        result = run(model.name, "--check", f"DTD 1: {timing[0]}")
        assert (result.returncode, len(result.stdout.splitlines())) == (0, 1), result


@each_model
def test_1080p_is_preferred(model):
    text = decoded(model)
    assert "First detailed timing is the preferred timing" in text
    assert nodes(text)[0]["vactive"] == 1080


@each_model
def test_no_other_timing_is_listed_or_implied(model):
    text = decoded(model)
    assert len(ANY_TIMING.findall(text)) == len(model.timings)
    # With this feature, the kernel would add every mode that is within the range limits.
    assert "Supports GTF" not in text


@functools.cache
def standard_timings():
    numbers = re.findall(r"^VIC +(\d+): +(?:1920x1080|3840x2160) ", edid_decode("--list-vics"),
                         re.MULTILINE)
    found = [node for number in numbers for node in nodes(edid_decode("--vic", number))]
    assert len(found) == len(numbers) > 0
    return found


@each_model
def test_no_timing_is_a_standard_tv_mode(model):
    """The kernel would add a slower twin of such a mode, and might send limited-range RGB."""
    for _, timing in tables_and_timings(model):
        assert as_node(timing) not in standard_timings()


@each_model
def test_3d_is_kept_if_it_fits_and_reported_if_not(model):
    lost = []
    for table, timing in tables_and_timings(model):
        if can_keep_3d(table):
            assert faults(table, timing, stereo=True) == []
            assert sum(limits.axis(as_node(timing), "v")) == table.timing.stereo.vtotal
        elif table.timing.stereo:
            lost.append(table.timing.hz.typ)

    notes = write(model.name).stderr.decode().splitlines()
    assert len(notes) == len(lost)
    for note, hz in zip(notes, lost):
        assert f"at {hz} Hz, so that mode is 2D only" in note


@each_model
def test_hdmi_may_send_the_fastest_clock(model):
    text = decoded(model)
    [limit_mhz] = re.findall(r"Maximum TMDS clock: (\d+) MHz", text)
    assert int(limit_mhz) * 10**6 >= max(node["clock-frequency"] for node in nodes(text))


@each_model
def test_the_vertical_blanking_fits_the_8_bits_of_dw_hdmi(model):
    for _, timing in tables_and_timings(model):
        assert sum(limits.axis(as_node(timing), "v")[1:]) <= 255


@each_model
def test_only_8_bit_rgb_with_no_overscan_and_no_audio(model):
    text = decoded(model)
    assert "DFP 1.x compatible" in text
    assert "IT scan behavior: Always Underscanned" in text
    assert not re.search(r"Supports YCbCr|DC_\d+bit|audio", text, re.IGNORECASE)


def test_the_timings_in_the_manual():
    listed = collections.defaultdict(list)
    manual = (TOP / "docs/panel-timing.md").read_text()
    for names, figures in re.findall(r"^\| (V\d[\w, ]+) (\|.*)", manual, re.MULTILINE):
        for name in names.split(", "):
            listed[name].append(figures)
    assert listed

    for name, rows in listed.items():
        for row, (table, timing) in zip(rows, tables_and_timings(find(name)), strict=True):
            node = as_node(timing)
            h, v = (", ".join(map(str, limits.axis(node, axis)[1:])) for axis in "hv")
            assert row.startswith(f"| {node['vactive']}p{table.timing.hz.typ} "
                                  f"| {node['clock-frequency'] / 1e6:g} | {h} | {v} |")


def test_a_terminal_is_refused():
    master, terminal = pty.openpty()
    with open(master, "rb", buffering=0) as screen, open(terminal, "wb", buffering=0) as output:
        result = subprocess.run([SCRIPT, "v500dk1", "--edid"], stdout=output,
                                stderr=subprocess.PIPE, text=True)
        # The read would block if the terminal had received nothing at all.
        output.write(b"end")
        assert screen.read(1024) == b"end"
    assert result.returncode == 2
    assert "not written to a terminal" in result.stderr


@pytest.mark.parametrize("redirection", ["> /dev/full", ">&-"])
def test_output_that_cannot_be_written(redirection):
    # An empty value leaves the output buffered, as it is for a user.
    result = subprocess.run(["sh", "-c", f'"$0" v500dk1 --edid {redirection}', SCRIPT],
                            env={**os.environ, "PYTHONUNBUFFERED": ""},
                            stderr=subprocess.PIPE, text=True)
    assert (result.returncode, result.stderr) == (
        2, "panel-timing: cannot write to standard output\n")


@pytest.mark.parametrize("line, cause", [
    ("--edid", "give a MODEL"),
    ("v500dk1 --edid panel.bin", "'panel.bin' is one argument too many"),
    *((f"v500dk1 --edid {option}", f"does not go with {option.split()[0]}")
      for option in ("--rate 120", "--clock 297000", "--check -", "--2160p", "--3d",
                     "--sn65dsi84")),
])
def test_bad_arguments(line, cause):
    result = run(*line.split())
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr


def test_a_future_model_with_one_mode():
    model = driver.model_named("V570H1-L02")
    text = edid_decode("--check", data=edid.make(replace(model, tables=model.tables[:1])).data)
    assert len(nodes(text)) == 1
    assert len(re.findall(r"^  ", text.partition("\nFailures:\n")[2], re.MULTILINE)) == 1


def test_a_future_model_that_overflows_a_field():
    model = driver.model_named("V500DK1-LS1")
    for changes, cause in [({"width_mm": 2560}, "255 cm"),
                           ({"name": "V500DK1-LS1-XY"}, "13 characters"),
                           ({"tables": model.tables * 3}, "more modes")]:
        with pytest.raises(Failure, match=cause):
            edid.make(replace(model, **changes))


def test_a_future_table_whose_typical_frame_would_draw_a_warning():
    model = driver.model_named("V546HK3-PS5")
    table = driver.Table.from_buffer_copy(model.tables[1])
    # In this frame the back porch would be within its limit, but not together with the sync.
    table.vtotal.typ = 1296
    frame = edid_modes.mode_for(model, table).v
    assert frame.sync + frame.back == limits.table_of(model.name, 50).timing.vback_max
