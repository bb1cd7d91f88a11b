# SPDX-License-Identifier: GPL-2.0
"""The faults that a user can inject under try, and how the waveform is judged around a trip."""

import re

import pytest

from panel_tv import datasheets
from panel_tv.board import trips
from panel_tv.board.faults import Injection
from panel_tv.board.instance import PanelInstance

from .command import failures, run_try

# A V500DK1 with an e-fuse in front of VCC's switch, a comparator on VBL, ERR and a T-con.
WITH_EVERYTHING = """
/ {
    fuse: fuse { compatible = "test,e-fuse"; regulator-name = "FUSE"; vin-supply = <&mains>; };
    vbl: vbl {
        compatible = "regulator-fixed";
        regulator-name = "VBL";
        gpio = <&banks 1 5 0>;
        enable-active-high;
        startup-delay-us = <30000>;
        interrupts = <7>;
    };
    tcon_bus {
        compatible = "test,i2c";
        #address-cells = <1>;
        #size-cells = <0>;
        tcon@60 { compatible = "innolux,v500dk1-ls1-tcon"; reg = <0x60>; panel = <&tv>; };
    };
};
&vcc { vin-supply = <&fuse>; };
/delete-node/ &lamp;
&tv {
    compatible = "innolux,v500dk1-ls1";
    data-mapping = "vesa-30";
    /delete-property/ backlight;
    vbl-supply = <&vbl>;
    pwms = <&timer 2 6250000 0>;
    blon-gpios = <&banks 2 4 0>;
    err-gpios = <&banks 2 5 0>;
    innolux,fhd-select = [02 01 00];
    innolux,qfhd-select = [02 01 01];
};
"""


def test_faults_come_at_their_times_and_the_picture_returns(checkout, board):
    done = run_try(checkout, board(WITH_EVERYTHING), "--fault", "tv:vbl-trip@6.5",
                   "--fault", "vcc-trip@1", "--fault", "err@11")

    assert failures(done) == []
    times = dict(re.findall(r"(?m)^  ([\d.]+) ms, tv:([\w-]+): ", done.stdout))
    assert list(times.values()) == ["vcc-trip", "vbl-trip", "err"]
    first, second, third = map(float, times)
    assert 5500 <= second - first < 5600 and 4500 <= third - second < 4600
    assert "/fuse trips, and we assume that its driver reports that" in done.stdout
    assert "panel_state is failed, fault_count is 2, last_fault is vbl under-voltage" in done.stdout
    assert re.search("after an injected trip, in which no driver can keep .*video-unpowered",
                     done.stdout)


def test_a_script_injects_faults(checkout, board):
    done = run_try(checkout, board(WITH_EVERYTHING), "--shell", "--fault", "err@1000", stdin="""
        cd /sys/bus/platform/drivers/panel-innolux-tv/tv
        after() { "$@"; sleep 20; echo "after $1 $2: $(cat panel_state backlight_fault | xargs)"; }
        fault vcc-trip
        fault fire
        fault tcon-silent
        after modetest -M virtual-board -F plain -s LVDS-1:#0 2>/dev/null | tail -n 1
        after fault tcon-answers
        after fault tv:err
        after fault err-clear
        """)

    assert ("after modetest -M: failed 0\nafter fault tcon-answers: on 0\n"
            "after fault tv:err: failed 1\nafter fault err-clear: on 0\n") in done.stdout
    failure, = failures(done)
    assert "the fault tv:vcc-trip was not injected: the supply is off" in failure
    assert "the fault fire was not injected: 'fire' must name just one of these: tv:" in failure
    assert "the fault tv:err was not injected: the run ended before 1000 s" in failure


def test_a_trip_that_nothing_reports_fails(checkout, board):
    done = run_try(checkout, board(), "--fault", "vcc-trip@0")

    assert "no regulator in the tree can report that" in done.stdout
    no_picture, broken = failures(done)
    assert no_picture == "/tv: after the faults: no picture; low at the connector: vcc"
    assert broken.startswith("/tv: broken at the connector: video-unpowered")


def test_an_always_on_fuse_cannot_be_reset_under_a_program_either(checkout, board):
    done = run_try(checkout, board('&mains { compatible = "test,e-fuse"; };'), "--shell", stdin="""
        fault vcc-trip
        modetest -M virtual-board -F plain -s LVDS-1:#0
        fault vcc-trip
        """)

    assert failures(done) == [
        "/tv: the panel has not recovered from the trip; panel_state is failed, fault_count is 1, "
        "last_fault is vcc over-current",
        "the fault tv:vcc-trip was not injected: the supply is off, so it cannot trip"]


def test_a_blank_is_no_response_to_a_trip_that_nothing_reports(checkout, board):
    tree = board(WITH_EVERYTHING + "&vbl { /delete-property/ interrupts; };")
    done = run_try(checkout, tree, "--shell", stdin="""
        sleep 3 | modetest -M virtual-board -F plain -s LVDS-1:#0
        fault vbl-trip
        echo 0 >/sys/class/backlight/tv/brightness
        """)

    failure, = failures(done)
    assert re.fullmatch("/tv: broken at the connector: .*blon-without-vbl.*", failure)


HEADER = """$timescale 1us $end
$var wire 1 a vcc $end
$var wire 1 b lvds $end
$var wire 1 k light $end
$enddefinitions $end
"""
LIT = {0: "0a 0b 0k", 1000: "1a", 1020: "1b", 1520: "1k"}
TRIP = {2000: "0a"}
ANSWER = {2001: "0k", 2002: "0b"}


@pytest.mark.parametrize("edges, trips_at_ms, expected", [
    (LIT | TRIP | ANSWER | {3000: "1a", 3020: "1b", 3520: "1k"}, [2000], []),
    (LIT | TRIP | {2100: "0k 0b"}, [2000], []),
    (LIT | TRIP | {2001: "0k", 2101: "0b"}, [2000], ["video-unpowered"]),
    (LIT | TRIP | ANSWER | {2999: "1a", 3020: "1b"}, [2000], ["t4"]),
    (LIT | TRIP | ANSWER | {2050: "1b"}, [2000], ["video-unpowered"]),
    ({0: "0a 0b 0k", 1000: "1a", 1020: "1b", 1500: "1k"} | TRIP | ANSWER, [2000], ["t5"]),
    (LIT | TRIP | ANSWER, [], ["t6", "video-unpowered"]),
    (LIT | TRIP | ANSWER, [1990], ["t6", "video-unpowered"]),
    (LIT | TRIP | ANSWER | {3000: "1a", 3020: "1b", 3100: "0a", 3101: "0b"}, [2000, 3100], []),
], ids=["recovery", "just in time", "late", "early restart", "video returns", "before the trip",
        "no injection", "another panel's trip", "two trips"])
def test_only_the_time_after_a_trip_is_left_out(tmp_path, edges, trips_at_ms, expected):
    instance = PanelInstance("tv", datasheets.find("V546HK3-PS5"))
    body = "".join(f"#{ms * 1000}\n" + values.replace(" ", "\n") + "\n"
                   for ms, values in edges.items())
    (tmp_path / "tv.vcd").write_text(f"{HEADER}{body}#{max(edges) * 1000 + 10_000}\n")
    injections = [Injection("tv:vcc-trip", ms * 1000 - 10, ms * 1000 + 10) for ms in trips_at_ms]

    assert trips.broken_rules(instance, tmp_path, injections) == expected
