# SPDX-License-Identifier: GPL-2.0
"""Device trees: QEMU's virt machine, with a set of devices for each slot.

A node is a dict. A value is a child node, or a property in DTS syntax ("" for a flag); None
leaves it out. Every node of a slot is named SLOT-ROLE, and "@ROLE" in a value refers to it.
"""

import re
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from panel_tv.datasheets import DATASHEETS

Node = dict[str, Any]

ODD, EVEN = "dual-lvds-odd-pixels", "dual-lvds-even-pixels"
PERIOD_NS = 6250000
_REGISTERS = 0x5ff00000
_LIGHT_SIGNALS = {"converter": "vbl pwm_duty pwm_hz", "switched": "vbl", "pwm": "light",
                  "gpio": "light", "lp8556": "light", "failing": "light", "none": ""}
# Where a datasheet gives no I2C address, this stands in for a board's own.
_ANY_TCON_ADDRESS = 0x50

MODELS = {sheet.key: sheet for sheet in DATASHEETS}


@dataclass
class Slot:
    """One panel, fully wired unless told otherwise. Its name begins with its model's."""

    name: str
    # ldb, codec, dsi84, direct, channel (direct, from a child node of the host), or none for a
    # cable that nothing drives.
    via: str = ""
    # converter, switched (a converter with no PWM), pwm, gpio, lp8556, failing or none.
    light: str = ""
    # The flags of each of the panel's ports; one entry makes it a single "port".
    ports: Sequence[str] | None = None
    without: Sequence[str] = ()
    inverted: Sequence[str] = ()
    high: Sequence[str] = ()
    # Rails that can be made to fail, in place of regulator-fixed.
    failing: bool = False
    # VCC is a switch, fed by a rail that can be made to fail.
    vin: bool = False
    # VCC's switch is the panel's enable-gpios, and its supply is that rail, if there is one.
    enable: bool = False
    # A fan shares VCC's rail. The kernel's regulator-output switches it.
    fan: bool = False
    # Changes to the nodes, by role; None for a role drops its node.
    nodes: dict[str, Node | None] = field(default_factory=dict)
    # The names of nodes that are not to be called SLOT-ROLE, by role.
    names: dict[str, str] = field(default_factory=dict)
    # Rules that the waveform must break, and signals that power-off must leave high.
    breaks: Sequence[str] | None = ()
    ends_high: Sequence[str] = ()

    def __post_init__(self) -> None:
        self.model = MODELS[self.name[:4]]
        self.via = self.via or ("ldb" if self.model.links == 2 else "direct")
        self.light = self.light or ("converter" if self.model.builtin_backlight else "pwm")
        if self.ports is None:
            self.ports = (ODD, EVEN) if self.model.links == 2 else ("",) * 4
        self.built_in = self.light in ("converter", "switched")
        converter = self.model.builtin_backlight if self.built_in else None
        pins = self.model.pins + (converter.pins if converter else ())
        self.pins = [pin for pin in pins if pin not in self.without]
        self.tcon_address = (self.model.tcon.address or _ANY_TCON_ADDRESS) if self.model.tcon else 0
        self.has_tcon = bool(self.model.tcon) and "i2c" not in self.without
        self.signals = ["vcc", "lvds", *self.pins]
        self.signals += _LIGHT_SIGNALS[self.light].split()
        self.signals += ["i2c", "demo"] * self.has_tcon + ["dsi_en"] * (self.via == "dsi84")
        self.signals += ["vin"] * self.vin + ["fan"] * self.fan

    def gpio(self, signal: str, active_low: bool = False) -> str:
        return f"<@gpio {self.signals.index(signal)} {int(active_low ^ (signal in self.inverted))}>"

    def pwm(self, signal: str) -> str:
        return f"<@pwm {int(signal == 'light')} {PERIOD_NS} {int(signal in self.inverted)}>"


def hostless_slot(name: str, panel: Node, wired: Container[str], **options: Any) -> Slot:
    """A slot with these panel properties, and no host or ports: the caller brings them.

    Of the model's pins and its "i2c", only those in wired are.
    """
    absent = [signal for signal in (*MODELS[name[:4]].pins, "i2c") if signal not in wired]
    return Slot(name, via="none", ports=(), without=absent, **options,
                nodes={"host": None, "panel": {"ports": None} | panel})


def strings(words: Sequence[str]) -> str | None:
    return ", ".join(f'"{word}"' for word in words) or None


def _provider(kind: str, **properties: str | None) -> Node:
    return {"compatible": f'"virtual-board,{kind}"', "slot": "<@slot>", **properties}


def _rail(slot: Slot, signal: str, volts: int) -> Node:
    node: Node = {"regulator-name": f'"{slot.name}-{signal}"',
                  "regulator-boot-on": "" if signal in slot.high else None}
    if slot.failing:
        return node | _provider("regulator", signal=f'"{signal}"')
    return node | {"compatible": '"regulator-fixed"', "gpio": slot.gpio(signal),
                   "enable-active-high": "", "regulator-min-microvolt": f"<{volts}000000>",
                   "regulator-max-microvolt": f"<{volts}000000>"}


def _port(slot: Slot, number: int | None, here: str, there: str, flags: str = "",
          **endpoint: str) -> Node:
    """A port whose endpoint is labelled here, and is wired to the one labelled there."""
    port: Node = {flag: "" for flag in flags.split()}
    if flags != "unconnected":
        endpoint["remote-endpoint"] = f"<&{slot.name}_{there}>"
    port[f"{slot.name}_{here}: endpoint"] = endpoint
    return {"port": port} if number is None else {f"port@{number}": {"reg": f"<{number}>"} | port}


def _ports(*ports: Node) -> Node:
    return {"ports": {"#address-cells": "<1>", "#size-cells": "<0>",
                      **{name: port for one in ports for name, port in one.items()}}}


def _outputs(slot: Slot, first: int) -> list[Node]:
    assert slot.ports is not None
    return [_port(slot, first + link, f"out{link}", f"in{link}", flags * (flags == "unconnected"))
            for link, flags in enumerate(slot.ports)]


def _panel(slot: Slot) -> Node:
    assert slot.ports is not None
    node: Node = {"compatible": f'"{slot.model.compatible}"', "power-supply": "<@vcc>",
                  "data-mapping": f'"vesa-{3 * slot.model.bits}"'}
    node |= {pin.replace("_", "-") + "-gpios": slot.gpio(pin) for pin in slot.pins}
    if slot.enable:
        node |= {"enable-gpios": slot.gpio("vcc"), "power-supply": "<@vin>" if slot.vin else None}
    if slot.built_in:
        node["vbl-supply"] = "<@vbl>"
        node["pwms"] = slot.pwm("pwm_duty") if slot.light == "converter" else None
    elif slot.light != "none":
        node["backlight"] = "<@backlight>"
    if len(slot.ports) == 1:
        return node | _port(slot, None, "in0", "out0", slot.ports[0])
    return node | _ports(*(_port(slot, link, f"in{link}", f"out{link}", flags)
                           for link, flags in enumerate(slot.ports)))


def _video(slot: Slot) -> dict[str, Node]:
    """The host, and the transmitter between it and the panel."""
    if slot.via in ("direct", "none"):
        kind = "host" if slot.via == "direct" else "driverless"
        return {"host": _provider(kind) | _ports(*_outputs(slot, 0))}
    if slot.via == "channel":
        return {"host": _provider("host") | {"channel": _ports(*_outputs(slot, 0))}}

    nodes = {"host": _provider("host") | _ports(_port(slot, 0, "host", "feed"))}
    feed = _port(slot, 0, "feed", "host")
    if slot.via == "ldb":
        nodes["clock"] = _provider("clock") | {"#clock-cells": "<0>"}
        nodes["ldb"] = {"compatible": '"fsl,imx8mp-ldb"', "clocks": "<@clock>",
                        "clock-names": '"ldb"', **_ports(feed, *_outputs(slot, 1))}
    elif slot.via == "codec":
        nodes["codec"] = {"compatible": '"lvds-encoder"', "power-supply": "<&{/logic}>",
                          "powerdown-gpios": slot.gpio("lvds", active_low=True),
                          **_ports(feed, *_outputs(slot, 1))}
    else:
        source = "host"
        if "serves-dsi" not in (slot.nodes.get("host") or {}):
            source = "dsi"
            nodes["host"] |= _ports(_port(slot, 0, "host", "pixels"))
            nodes["dsi"] = _provider("dsi") | _ports(_port(slot, 0, "pixels", "host"),
                                                     _port(slot, 1, "dsi", "feed"))
        feed = _port(slot, 0, "feed", source, **{"data-lanes": "<1 2 3 4>"})
        nodes["dsi84"] = {"compatible": '"ti,sn65dsi84"', "reg": "<0x2c>",
                          "vcc-supply": "<&{/logic}>", "enable-gpios": slot.gpio("dsi_en"),
                          **_ports(feed, *_outputs(slot, 2))}
    return nodes


def _devices(slot: Slot) -> dict[str, Node]:
    nodes = {
        "slot": {"compatible": '"virtual-board,slot"', "signals": strings(slot.signals),
                 "inverted": strings(slot.inverted), "high": strings(slot.high)},
        "gpio": _provider("gpio") | {"gpio-controller": "", "#gpio-cells": "<2>"},
        "vcc": _rail(slot, "vcc", 12),
    }
    if slot.vin:
        nodes["vin"] = _provider("regulator", signal='"vin"')
        nodes["vcc"]["vin-supply"] = "<@vin>"
    if slot.enable:
        del nodes["vcc"]
    if slot.fan:
        nodes["switch"] = _rail(slot, "fan", 12) | {"vin-supply": "<@vcc>"}
        nodes["fan"] = {"compatible": '"regulator-output"', "vout-supply": "<@switch>"}
    if slot.light in ("converter", "pwm"):
        nodes["pwm"] = _provider("pwm") | {"#pwm-cells": "<3>"}
    if slot.built_in:
        nodes["vbl"] = _rail(slot, "vbl", 24)
    elif slot.light == "pwm":
        nodes["backlight"] = {"compatible": '"pwm-backlight"', "pwms": slot.pwm("light"),
                              "power-supply": "<&{/logic}>", "brightness-levels": "<0 255>",
                              "num-interpolated-steps": "<255>",
                              "default-brightness-level": "<255>"}
    elif slot.light == "gpio":
        nodes["backlight"] = {"compatible": '"gpio-backlight"', "gpios": slot.gpio("light")}
    elif slot.light == "lp8556":
        nodes["backlight"] = {"compatible": '"ti,lp8556"', "reg": "<0x2d>", "init-brt": "[ff]",
                              "power-supply": "<&{/logic}>", "bl-name": f'"{slot.name}-backlight"'}
    elif slot.light == "failing":
        nodes["backlight"] = _provider("backlight")
    # The host first and the bus last: the least helpful order for probe, suspend and shutdown.
    nodes = _video(slot) | nodes | {"panel": _panel(slot)}
    if slot.has_tcon or slot.via == "dsi84" or slot.light == "lp8556":
        nodes["i2c"] = _provider("i2c") | {"#address-cells": "<1>", "#size-cells": "<0>",
                                           "tcon-address": f"<{slot.tcon_address}>"}
    if slot.has_tcon:
        nodes["tcon"] = {"compatible": f'"{slot.model.compatible}-tcon"',
                         "reg": f"<{slot.tcon_address}>", "panel": "<@panel>"}
    for role, changes in slot.nodes.items():
        if changes is None:
            del nodes[role]
        else:
            nodes[role] = nodes.get(role, {}) | changes
    return nodes


def _slot_nodes(slot: Slot, index: int) -> Node:
    root: Node = {}
    nodes = _devices(slot)
    for role, node in nodes.items():
        parent = root
        if role == "ldb":
            parent = root[f"{slot.name}-syscon"] = {
                "compatible": '"syscon", "simple-mfd"',
                "reg": f"<{_REGISTERS + index * 0x1000:#x} 0x200>"}
        elif "reg" in node and role != "panel":
            parent = nodes["i2c"]
        name = slot.names.get(role, f"{slot.name}-{role}")
        parent[f"{slot.name}_{role}_node: {name}"] = node
    return root


def _render(node: Node, slot_name: str) -> Iterator[str]:
    for name, value in node.items():
        if isinstance(value, str):
            value = re.sub(r"@(\w+)", rf"&{slot_name}_\1_node", value)
            yield f"{name} = {value};" if value else f"{name};"
    for name, value in node.items():
        if isinstance(value, dict):
            yield name + " {"
            yield from ("\t" + line for line in _render(value, slot_name))
            yield "};"


_CPU = 'device_type = "cpu"; compatible = "arm,cortex-a53"; enable-method = "psci";'
_MACHINE = f"""/dts-v1/;
/ {{
    compatible = "linux,dummy-virt";
    #address-cells = <1>;
    #size-cells = <1>;
    interrupt-parent = <&gic>;
    cpus {{
        #address-cells = <1>;
        #size-cells = <0>;
        cpu@0 {{ {_CPU} reg = <0>; }};
        cpu@1 {{ {_CPU} reg = <1>; }};
    }};
    reserved-memory {{
        #address-cells = <1>;
        #size-cells = <1>;
        ranges;
        registers {{ reg = <{_REGISTERS:#x} 0x100000>; no-map; }};
    }};
    gic: interrupt-controller {{
        compatible = "arm,cortex-a15-gic";
        reg = <0x8000000 0x10000>, <0x8010000 0x10000>;
        interrupt-controller;
        #interrupt-cells = <3>;
    }};
    timer {{
        compatible = "arm,armv8-timer";
        interrupts = <1 13 0x304>, <1 14 0x304>, <1 11 0x304>, <1 10 0x304>;
        always-on;
    }};
    apb: clock {{ compatible = "fixed-clock"; #clock-cells = <0>; clock-frequency = <24000000>; }};
    serial {{
        compatible = "arm,pl011", "arm,primecell";
        reg = <0x9000000 0x1000>;
        interrupts = <0 1 4>;
        clocks = <&apb>, <&apb>;
        clock-names = "uartclk", "apb_pclk";
    }};
    logic {{ compatible = "regulator-fixed"; regulator-name = "logic"; regulator-always-on; }};
}};
"""


def source(slots: Sequence[Slot]) -> str:
    return _MACHINE + "".join("\n".join(_render({"/": _slot_nodes(slot, index)}, slot.name)) + "\n"
                              for index, slot in enumerate(slots))
