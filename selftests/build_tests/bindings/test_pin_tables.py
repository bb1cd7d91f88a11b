# SPDX-License-Identifier: GPL-2.0
"""The pin tables of docs/adapter-board.md and the bindings name the same pins for each model."""

import functools
import re
from typing import NamedTuple

import jsonschema
import pytest
import yaml

from panel_tv.workstation import TOP

PAGE = TOP / "docs/adapter-board.md"
PANEL = yaml.safe_load((TOP / "dt-bindings/innolux,tv-panel.yaml").read_text())
TCON = yaml.safe_load((TOP / "dt-bindings/innolux,tv-tcon.yaml").read_text())
COMPATIBLES = PANEL["properties"]["compatible"]["enum"]

# The properties that connect a pin of the panel to a provider.
PIN_PROPERTY = re.compile(r".*-gpios|.*-supply|pwms")
# SCL and SDA have no property, so the page writes this in its place.
TCON_NODE = "the T-con's node"
# Linux neither drives nor reads these. Every other signal needs a property.
NOT_FOR_LINUX = ("Ground", "L/R_O", "I_PWM")

each_model = pytest.mark.parametrize("compatible", COMPATIBLES)


class Row(NamedTuple):
    """One row of a pin table."""

    # The heading of its table.
    connector: str
    models: set
    pins: list
    # Such as "SELLVDS" or "Link 1", without the explanation that may follow.
    signal: str
    properties: set


def short_name(compatible):
    """Return the name by which the page knows a model, such as V546HK3."""
    return compatible.removeprefix("innolux,").partition("-")[0].upper()


def models_in(text):
    return set(re.findall(r"\bV\d{3}[A-Z]\w+", text))


def pin_numbers(text):
    """Turn a text such as "7, 12 to 14" into a list of numbers."""
    numbers = []
    for part in text.split(", "):
        first, _, last = part.partition(" to ")
        numbers += range(int(first), int(last or first) + 1)
    return numbers


def parse_row(heading, cells):
    """Make a Row of {column: text}. It is for the heading's models, unless it names fewer."""
    properties = set(re.findall(r"`(.*?)`", cells["Property"]))
    if TCON_NODE in cells["Property"]:
        properties.add(TCON_NODE)
    return Row(connector=heading,
               models=models_in(cells.get("Only on") or heading),
               pins=pin_numbers(cells["Pins"]),
               signal=re.split("[,:]", cells["Signal"])[0],
               properties=properties)


@functools.cache
def all_rows():
    """Return the rows of every table whose first column is "Pins"."""
    rows, heading, columns = [], "", []
    for line in PAGE.read_text().splitlines():
        cells = [cell.strip() for cell in line.split("|")[1:-1]]
        if line.startswith("#"):
            heading = line.lstrip("# ")
        elif not line.startswith("|"):
            columns = []
        elif not columns:
            # A column's title may end with a section of the datasheet.
            columns = [cell.partition(" (")[0] for cell in cells]
        elif columns[0] == "Pins" and cells[0] != "---":
            rows.append(parse_row(heading, dict(zip(columns, cells, strict=True))))
    return rows


def rows_of(compatible):
    rows = [row for row in all_rows() if short_name(compatible) in row.models]
    assert rows, f"no pin table of {PAGE.name} is for {short_name(compatible)}"
    return rows


def on_page(compatible):
    return {name for row in rows_of(compatible) for name in row.properties}


def in_binding(compatible):
    """Return the pin properties and the ports that a model may have, and TCON_NODE if it may."""
    allowed = set(filter(PIN_PROPERTY.fullmatch, PANEL["properties"]))
    allowed |= {f"port@{number}" for number in range(4)}
    for rule in PANEL["allOf"]:
        if "if" not in rule:
            continue
        applies = jsonschema.Draft7Validator(rule["if"]).is_valid({"compatible": [compatible]})
        properties = rule.get("then" if applies else "else", {}).get("properties", {})
        ports = properties.get("ports", {}).get("properties", {})
        allowed -= {name for name, schema in (properties | ports).items() if schema is False}
    if f"{compatible}-tcon" in TCON["properties"]["compatible"]["enum"]:
        allowed.add(TCON_NODE)
    return allowed


@each_model
def test_the_binding_allows_each_pin_of_the_page(compatible):
    assert on_page(compatible) - in_binding(compatible) == set()


@each_model
def test_the_page_has_each_pin_of_the_binding(compatible):
    assert in_binding(compatible) - on_page(compatible) == set()


@each_model
def test_each_signal_for_linux_has_a_property(compatible):
    for row in rows_of(compatible):
        assert bool(row.properties) == (row.signal not in NOT_FOR_LINUX), row


@each_model
def test_each_property_is_in_the_row_of_its_own_signal(compatible):
    for row in rows_of(compatible):
        for name in row.properties:
            if name == TCON_NODE:
                assert row.signal in ("SCL", "SDA")
            elif name.startswith("port@"):
                assert row.signal == f"Link {int(name.removeprefix('port@')) + 1}"
            else:
                schema = PANEL["properties"][name]
                # pwms has its description in its only item.
                description = schema.get("description") or schema["items"][0]["description"]
                assert row.signal in re.findall(r"[\w/]+", description), name


@each_model
def test_no_pin_has_two_signals(compatible):
    pins = [(row.connector, pin) for row in rows_of(compatible) for pin in row.pins]
    assert {pin for pin in pins if pins.count(pin) > 1} == set()


def test_the_tables_name_only_the_bindings_models():
    named = {model for row in all_rows() for model in row.models}
    assert named - set(map(short_name, COMPATIBLES)) == set()
