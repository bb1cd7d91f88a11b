# SPDX-License-Identifier: GPL-2.0
"""Each example overlay applies to its board's tree, and describes a display that can work."""

import re
import shutil
from itertools import accumulate

import pytest

from panel_tv.datasheets import VCC_RISE_US
from panel_tv.workstation import TOP, run

from ..commands import attempt, succeed
from . import cases
from .dtc import PANEL
from .kernels import SERIES, on_series
from .overlays import HOSTS, OVERLAYS, boards

TIMING = f"{PANEL}/panel-timing"


def has_timing(overlay):
    return "panel-timing {" in overlay.read_text()


def each_overlay(overlays):
    return pytest.mark.parametrize("overlay", overlays, ids=lambda overlay: overlay.stem)


def each_board(overlays=OVERLAYS, kernels=SERIES):
    return pytest.mark.parametrize("series, overlay, base", [
        on_series(series, overlay, base, name=f"{overlay.stem} on {base}")
        for series in kernels for overlay, base in boards(series) if overlay in overlays])


@pytest.fixture
def tree(kernel, overlay, base):
    """The board's tree with the overlay applied."""
    _, merged = kernel.apply(overlay, base)
    return merged


@pytest.fixture
def host(overlay):
    return HOSTS[overlay.stem]


def test_every_overlay_has_a_host():
    assert set(HOSTS) == {overlay.stem for overlay in OVERLAYS}


@each_overlay(OVERLAYS)
def test_pins_are_marked_as_placeholders(overlay):
    pins = re.findall(r"^.*\b(?:gpios?|pwms) = <&.*$", overlay.read_text(), re.M)
    assert pins
    assert [line for line in pins if "/* SET" not in line] == []


@each_overlay(list(filter(has_timing, OVERLAYS)))
def test_timing_is_what_the_command_in_its_comment_prints(overlay):
    text = overlay.read_text()
    command = re.search(r"\* scripts/panel-timing (.*)", text)
    assert command, "no comment gives the command"
    _, _, node = succeed(TOP / "scripts/panel-timing", *command[1].split()).partition("*/")
    assert node.strip()
    assert " ".join(node.split()) in " ".join(text.split())


@each_board()
def test_compiles_and_applies(tree):
    assert tree.model().compatible in tree.compatibles()


@each_board()
def test_adds_no_schema_finding(kernel, overlay, base, host):
    findings = kernel.overlay_findings[overlay, base]
    assert [text for text in findings if not any(gap in text for gap in host.schema_gaps)] == []


@each_board()
def test_links_are_where_the_host_looks(tree, host):
    devices = [device for device, _ in host.outputs]
    for name in *devices, *host.others, PANEL:
        assert tree.is_enabled(tree.find(name)), name
    if host.dual_link_property:
        assert tree.has(tree.find(devices[0]), host.dual_link_property)
    for link, (device, port) in enumerate(host.outputs):
        panel_port = f"{PANEL}/port" if len(devices) == 1 else f"{PANEL}/ports/port@{link}"
        panel_end = f"{panel_port}/endpoint"
        host_end = f"{tree.find(device)}/{port}/endpoint"
        assert tree.target(host_end, "remote-endpoint") == panel_end
        assert tree.target(panel_end, "remote-endpoint") == host_end
        if len(devices) == 2:
            assert tree.has(panel_port, cases.ODD if link == 0 else cases.EVEN)


@each_board()
def test_the_host_can_make_the_preferred_mode(tree, overlay, host):
    model = tree.model()
    hz = round(model.timings[0].mhz.typ * 10**6) * model.links
    if has_timing(overlay):
        hz = tree.number(TIMING, "clock-frequency")
        modeline = [hz / 1e6]
        for axis in "hv":
            modeline += accumulate(tree.number(TIMING, axis + name)
                                   for name in ("active", "front-porch", "sync-len", "back-porch"))
        verdict = succeed(TOP / "scripts/panel-timing", model.name, "--check", *map(str, modeline))
        assert len(verdict.splitlines()) == 1, "the timing is valid, but has a warning"
    assert host.clock(hz) == hz


@each_board([overlay for overlay in OVERLAYS
             if overlay.stem in HOSTS and HOSTS[overlay.stem].divisors])
def test_each_link_keeps_a_front_porch_with_every_driver(tree, overlay, host):
    assert has_timing(overlay), "the driver's own modes would overrun the line"
    front, sync, back = (tree.number(TIMING, name)
                         for name in ("hfront-porch", "hsync-len", "hback-porch"))
    link_blanking = (front + sync + back) // 2
    for divisor in host.divisors:
        assert sync // divisor + back // divisor < link_blanking
        # The bridge's register for the back porch has 8 bits.
        assert back // divisor <= 255


def check_supply(tree, supply, rise_us):
    """Check that the panel alone switches this supply, and waits for it to rise."""
    regulator = tree.target(PANEL, supply)
    assert tree.has(regulator, "gpio"), "it has no switch"
    assert tree.has(regulator, "enable-active-high"), "its switch is on while the line is low"
    assert not tree.has(regulator, "regulator-always-on")
    assert not tree.has(regulator, "regulator-boot-on")
    assert tree.number(regulator, "startup-delay-us") >= rise_us
    assert tree.count_consumers(regulator) == 1, "the panel cannot switch a shared supply"


@each_board()
def test_keeps_the_power_sequence(tree, host):
    model = tree.model()

    def delay_ms(name):
        return tree.number(PANEL, name, cases.default_delays(model)[name])

    check_supply(tree, "power-supply", VCC_RISE_US)
    if model.builtin_backlight:
        rise = model.builtin_backlight.vbl_rise
        check_supply(tree, "vbl-supply", (rise.max or rise.min) * 1000)
    else:
        assert tree.is_enabled(tree.target(PANEL, "backlight")), "T5 and T6 are not kept"

    vcc = tree.target(PANEL, "power-supply")
    assert tree.number(vcc, "off-on-delay-us") >= delay_ms("innolux,power-off-ms") * 1000

    prepare_ms = tree.number(vcc, "startup-delay-us") / 1000 + delay_ms("innolux,power-to-video-ms")
    assert prepare_ms + host.start_ms <= model.delays.t2_max

    vcc_off_ms = delay_ms("innolux,video-off-to-power-off-ms")
    earliest_stop_ms, latest_stop_ms = host.stop_ms
    assert vcc_off_ms - latest_stop_ms >= model.delays.t3, "VCC may go off too soon"
    assert vcc_off_ms - earliest_stop_ms <= model.delays.t3_max

    if host.stop_property:
        transmitter, _ = host.outputs[0]
        assert tree.has(tree.find(transmitter), host.stop_property)
    assert not tree.has(PANEL, "innolux,keep-boot-picture"), "no host here keeps the boot picture"


@each_board()
def test_check_tree_has_nothing_to_change(tree):
    assert succeed(TOP / "scripts/check-tree", tree.dtb).endswith("no errors, no warnings.\n")


@each_board(kernels=["newest"])
def test_check_tree_fails_it_without_enable_active_high(tree, tmp_path):
    dtb = shutil.copy(tree.dtb, tmp_path)
    vcc = tree.target(PANEL, "power-supply")
    run("fdtput", "-d", dtb, vcc, "enable-active-high")
    done = attempt(TOP / "scripts/check-tree", dtb)
    assert f"error: {vcc}/enable-active-high: missing" in done.stdout
    assert done.returncode == 1
