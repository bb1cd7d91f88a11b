# SPDX-License-Identifier: GPL-2.0
"""What try makes of a tree, and which input it refuses. No test here boots."""

from dataclasses import replace

import pytest

from panel_tv import datasheets
from panel_tv.board import cli, dts, mapping
from panel_tv.devicetree import dtb


def only_panel(tree):
    panel, = mapping.map_panels(dtb.read(tree), {})
    return panel


def test_names_what_is_kept_and_replaced(board):
    panel = only_panel(board())

    assert [text.split()[0] for text in panel.kept] == ["/mains", "/vcc", "/lamp", "/tv"]
    assert sorted(text.split()[0].strip(":") for text in panel.replaced) == [
        "/encoder", "/i2c/gpio@20", "/pinctrl", "/timer"]
    assert panel.left_out == []


@pytest.mark.parametrize("changes, expected", [
    ("&vcc { pinctrl-0 = <&pads>; };", "/vcc/pinctrl-0"),
    ("&tv { sellvds-gpios = <&expander 0 6>; };", "/tv/sellvds-gpios: its flags"),
    ('/ { fan { compatible = "test,fan"; vdd-supply = <&vcc>; }; };', "/fan, which also uses /vcc"),
    ('&vcc { compatible = "test,pmic"; regulator-ramp-delay = <1>; };',
     "/vcc/regulator-ramp-delay"),
    ('/ { spare { compatible = "innolux,v570h1-l02"; status = "disabled"; }; };', "/spare"),
])
def test_names_what_is_left_out(board, changes, expected):
    assert expected in "\n".join(only_panel(board(changes)).left_out)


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


def test_refuses_a_source_file(refusal, tmp_path):
    (tmp_path / "board.dts").write_text("/dts-v1/;\n")
    assert "it is a source file" in refusal("try", tmp_path / "board.dts")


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
])
def test_refuses_options(board, refusal, options, expected):
    assert expected in refusal("try", board(), *options.split())


def test_demo_refuses_an_unknown_model(refusal):
    assert "unknown model 'v999'" in refusal("demo", "v999")
