# SPDX-License-Identifier: GPL-2.0
"""What try makes of a tree, and which input it refuses. No test here boots."""

from dataclasses import replace

import pytest

from panel_tv import datasheets
from panel_tv.board import cli, dts, mapping, user_program
from panel_tv.devicetree.inputs import read_tree

from .trees import SECOND_PANEL


def only_panel(tree):
    panel, = mapping.map_panels(read_tree([str(tree)]), {})
    return panel


def test_names_what_is_kept_and_replaced(board):
    panel = only_panel(board())

    assert [text.split()[0] for text in panel.copies.kept] == ["/mains", "/vcc", "/lamp", "/tv"]
    assert sorted(text.split()[0].strip(":") for text in panel.copies.replaced) == [
        "/encoder", "/i2c/gpio@20", "/pinctrl", "/timer"]
    assert panel.copies.left_out == []


@pytest.mark.parametrize("changes, expected", [
    ("&vcc { pinctrl-0 = <&pads>; };", "/vcc/pinctrl-0"),
    ("&tv { sellvds-gpios = <&expander 0 6>; };", "/tv/sellvds-gpios: its flags"),
    ('/ { fan { compatible = "test,fan"; vdd-supply = <&vcc>; }; };', "/fan, which also uses /vcc"),
    ('&vcc { compatible = "test,pmic"; regulator-ramp-delay = <1>; };',
     "/vcc/regulator-ramp-delay"),
    ('/ { spare { compatible = "innolux,v570h1-l02"; status = "disabled"; }; };', "/spare"),
])
def test_names_what_is_left_out(board, changes, expected):
    assert expected in "\n".join(only_panel(board(changes)).copies.left_out)


def test_follows_a_gpio_through_a_connector(board):
    panel = only_panel(board("""
        / { socket: socket {
            #gpio-cells = <2>;
            gpio-map = <0 0 &banks 3 3 0>, <1 0 &expander 7 0>;
            gpio-map-mask = <0xff 0>;
            gpio-map-pass-thru = <0 1>;
        }; };
        &tv { sellvds-gpios = <&socket 1 1>; };"""))

    line, = panel.wiring.series["sellvds"]
    assert (line.source, line.active_low) == ("/i2c/gpio@20 line 7", True)


def test_maps_what_two_panels_share_only_once(board):
    tree = board(SECOND_PANEL + """
        &tv2 { power-supply = <&vcc>; backlight = <&lamp>; sellvds-gpios = <&expander 0 0>; };
        """)
    first, second = mapping.map_panels(read_tree([str(tree)]), {})

    assert [text.split()[0] for text in second.copies.kept] == ["/tv2"]
    assert [text.split()[0] for text in second.copies.shared] == ["/vcc", "/lamp"]
    assert second.wiring.series == first.wiring.series
    assert first.copies.left_out == []


def test_takes_the_first_compatible_that_the_driver_knows(board):
    panel = only_panel(board("""&tv {
        compatible = "innolux,v650hp1-ls6", "innolux,v650hp1-ps6", "innolux,v546hk3-ps5"; };"""))

    assert panel.instance.model.name == "V650HP1-PS6"


def test_tells_apart_models_whose_names_begin_alike(board, monkeypatch):
    similar = replace(datasheets.find("V500DK1-LS1"), name="V500ZZ9-LS9")
    monkeypatch.setattr(mapping, "DATASHEETS", (*datasheets.DATASHEETS, similar))
    instance = only_panel(board('&tv { compatible = "innolux,v500zz9-ls9"; };')).instance

    assert (instance.model, instance.name) == (similar, "v500zz9_ls9")
    source = dts.source([instance])
    assert 'panel-model = "V500ZZ9-LS9";' in source
    assert '"v500"' not in source


@pytest.fixture
def refusal(capsys):
    """A function that runs a command which must be refused, and returns its message."""
    def run(*words):
        with pytest.raises(SystemExit) as exit_info:
            cli.main([str(word) for word in words])
        output, message = capsys.readouterr()
        assert (exit_info.value.code, output) == (2, ""), message
        return message

    return run


@pytest.mark.parametrize("changes, expected", [
    ('&tv { compatible = "panel-lvds"; };', "no node with one of this driver's compatibles"),
    ('&tv { status = "disabled"; };', "/tv is disabled"),
    ("&tv { power-supply = <999>; };", "/tv/power-supply: points at no node"),
    ("&tv { power-supply = <&timer>; };", "/timer is a PWM controller"),
    ("&tv { backlight = <&vcc>; };", "/vcc is a regulator"),
    ("&tv { lr-gpios = <&timer 1 0>; };", "GPIO controller, which /timer is not"),
    ("&tv { lr-gpios = <&banks 1 0>; };", "/tv/lr-gpios: /pinctrl takes 3 cells"),
    ("&tv { err-gpios = <&expander 0 0>; };", "both an input and an output"),
    ("&mains { vin-supply = <&vcc>; };", "/vcc is its own supply"),
    ("&timer { #pwm-cells = <1>; }; &lamp { pwms = <&timer 1000000>; };", "/timer takes one cell"),
])
def test_refuses_a_tree(board, refusal, changes, expected):
    assert expected in refusal("try", board(changes))


def test_names_a_label_that_the_base_lacks(board, refusal, tmp_path):
    (tmp_path / "panel.dtso").write_text("/dts-v1/; /plugin/; &lvds { };")
    assert "lvds" in refusal("try", board(), "panel.dtso")


def test_refuses_too_many_panels(board, refusal):
    panels = "".join(f'tv{number} {{ compatible = "innolux,v546hk3-ps5"; }};'
                     for number in range(mapping.MAX_PANELS))
    assert "it has 9 panels" in refusal("try", board(f"/ {{ {panels} }};"))


def test_refuses_files_that_would_not_fit(board, refusal, tmp_path, monkeypatch):
    monkeypatch.setattr(user_program, "MAX_MEGABYTES", 1)
    (tmp_path / "script").write_text("true\n")
    for name in ("one", "two"):
        (tmp_path / name).write_bytes(bytes(600_000))

    for files in (["/dev/zero"], ["one", "two"]):
        options = [f"--file={name}" for name in files]
        assert "may take 1 MiB in all" in refusal("try", board(), "--run", "script", *options)


@pytest.mark.parametrize("data, expected", [
    (b"\x7fELF\x02\x01" + bytes(12) + b"\x3e\0", "no arm64 program"),
    (b"#!/usr/bin/python3\n", "only interpreter"),
    (b"#!/bin/sh\r\n", "Windows line ends"),
    (b"\x89PNG\0", "neither an arm64 program nor a script"),
], ids=["x86", "python", "windows", "picture"])
def test_refuses_a_program(board, refusal, tmp_path, data, expected):
    (tmp_path / "program").write_bytes(data)
    assert expected in refusal("try", board(), "--run", "program")


@pytest.mark.parametrize("options, expected", [
    ("--run missing", "No such file"),
    ("--arg word", "--arg needs --run"),
    ("--file kiosk.dtb", "--file needs --run or --shell"),
    ("--active-low lr-gpios", "must name just one of these"),
    ("--timeout 0", "not a number of seconds above 0"),
    ("--timeout nan", "not a number of seconds above 0"),
    ("--fault vcc-trip", "--fault takes [PANEL:]KIND@SECONDS"),
    ("--fault vcc-trip@1,5", "--fault takes [PANEL:]KIND@SECONDS"),
    ("--fault fire@1", "the kinds of fault are vcc-trip, "),
    ("--fault err@1", "tv cannot have this fault without err-gpios"),
    ("--fault vbl-trip@1", "without vbl-supply"),
    ("--fault tcon-silent@1", "without a node for its T-con"),
    ("--fault radio:vcc-trip@1", "the tree has tv"),
    ("--collect ..", "--collect takes a file"),
    ("--collect a/log --collect b/log --out out", "out/log would overwrite another result"),
    ("--collect kernel.log --out out", "would overwrite another result"),
    ("--collect kiosk.dtb --out .", "would overwrite your own"),
    ("--junit kiosk.dtb", "would overwrite your own"),
    ("--junit .", "Is a directory"),
    ("--screenshot kiosk.dtb/screen.png", "kiosk.dtb: Not a directory"),
    ("--out kiosk.dtb", "kiosk.dtb: Not a directory"),
])
def test_refuses_options(board, refusal, tmp_path, options, expected):
    tree = board()
    before = tree.read_bytes()

    assert expected in refusal("try", tree, *options.split())
    assert list(tmp_path.iterdir()) == [tree] and tree.read_bytes() == before


def test_a_refused_run_leaves_no_earlier_report(refusal, tmp_path):
    report, picture, link = (tmp_path / name for name in ("junit.xml", "screen.png", "link.png"))
    for path in (report, picture):
        path.write_text("from an earlier run")
    link.symlink_to(picture)

    refusal("try", tmp_path / "missing.dtb", "--junit", report, "--screenshot", link)
    assert not report.exists() and link.is_symlink() and picture.read_text() == ""


def test_a_fault_must_name_one_of_several_panels(board, refusal):
    assert "the tree has tv, tv2" in refusal("try", board(SECOND_PANEL), "--fault", "vcc-trip@1")


def test_demo_refuses_an_unknown_model(refusal):
    assert "unknown model 'v999'" in refusal("demo", "v999")
