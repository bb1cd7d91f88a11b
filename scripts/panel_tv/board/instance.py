# SPDX-License-Identifier: GPL-2.0
"""Device trees: QEMU's virt machine, with a set of devices for each instance.

A node is a dict. A value is a child node, or a property in DTS syntax ("" for a flag); None
leaves it out. Every node of a panel instance is named INSTANCE-ROLE, and "@ROLE" in a value refers to it.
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
_BACKLIGHT_SIGNALS = {"builtin": "vbl pwm_duty pwm_hz", "builtin-no-pwm": "vbl", "pwm": "light",
                  "gpio": "light", "lp8556": "light", "failing": "light", "none": ""}
# Where a datasheet gives no I2C address, this stands in for a board's own.
_ANY_TCON_ADDRESS = 0x50

MODELS = {sheet.key: sheet for sheet in DATASHEETS}


@dataclass
class PanelInstance:
    """One panel, fully wired unless told otherwise. Its name begins with its model's."""

    name: str
    # ldb, codec, dsi84, direct, channel (direct, from a child node of the host), or none for a
    # cable that nothing drives.
    via: str = ""
    # converter, switched (a converter with no PWM), pwm, gpio, lp8556, failing or none.
    backlight: str = ""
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
    # The names of nodes that are not to be called INSTANCE-ROLE, by role.
    names: dict[str, str] = field(default_factory=dict)
    # Rules that the waveform must break, and signals that power-off must leave high.
    breaks: Sequence[str] | None = ()
    ends_high: Sequence[str] = ()

    def __post_init__(self) -> None:
        self.model = MODELS[self.name[:4]]
        self.via = self.via or ("ldb" if self.model.links == 2 else "direct")
        self.backlight = self.backlight or ("builtin" if self.model.builtin_backlight else "pwm")
        if self.ports is None:
            self.ports = (ODD, EVEN) if self.model.links == 2 else ("",) * 4
        self.has_builtin_backlight = self.backlight in ("builtin", "builtin-no-pwm")
        converter = self.model.builtin_backlight if self.has_builtin_backlight else None
        pins = self.model.pins + (converter.pins if converter else ())
        self.pins = [pin for pin in pins if pin not in self.without]
        self.tcon_address = (self.model.tcon.address or _ANY_TCON_ADDRESS) if self.model.tcon else 0
        self.has_tcon = bool(self.model.tcon) and "i2c" not in self.without
        self.signals = ["vcc", "lvds", *self.pins]
        self.signals += _BACKLIGHT_SIGNALS[self.backlight].split()
        self.signals += ["i2c", "demo"] * self.has_tcon + ["dsi_en"] * (self.via == "dsi84")
        self.signals += ["vin"] * self.vin + ["fan"] * self.fan

    def gpio(self, signal: str, active_low: bool = False) -> str:
        return f"<@gpio {self.signals.index(signal)} {int(active_low ^ (signal in self.inverted))}>"

    def pwm(self, signal: str) -> str:
        return f"<@pwm {int(signal == 'light')} {PERIOD_NS} {int(signal in self.inverted)}>"


def hostless_instance(name: str, panel: Node, wired: Container[str], **options: Any) -> PanelInstance:
    """A panel instance with these panel properties, and no host or ports: the caller brings them.

    Of the model's pins and its "i2c", only those in wired are.
    """
    absent = [signal for signal in (*MODELS[name[:4]].pins, "i2c") if signal not in wired]
    return PanelInstance(name, via="none", ports=(), without=absent, **options,
                nodes={"host": None, "panel": {"ports": None} | panel})


def strings(words: Sequence[str]) -> str | None:
    return ", ".join(f'"{word}"' for word in words) or None


def _provider(kind: str, **properties: str | None) -> Node:
    return {"compatible": f'"virtual-board,{kind}"', "instance": "<@instance>", **properties}


def _rail(instance: PanelInstance, signal: str, volts: int) -> Node:
    node: Node = {"regulator-name": f'"{instance.name}-{signal}"',
                  "regulator-boot-on": "" if signal in instance.high else None}
    if instance.failing:
        return node | _provider("regulator", signal=f'"{signal}"')
    return node | {"compatible": '"regulator-fixed"', "gpio": instance.gpio(signal),
                   "enable-active-high": "", "regulator-min-microvolt": f"<{volts}000000>",
                   "regulator-max-microvolt": f"<{volts}000000>"}


def _port(instance: PanelInstance, number: int | None, here: str, there: str, flags: str = "",
          **endpoint: str) -> Node:
    """A port whose endpoint is labelled here, and is wired to the one labelled there."""
    port: Node = {flag: "" for flag in flags.split()}
    if flags != "unconnected":
        endpoint["remote-endpoint"] = f"<&{instance.name}_{there}>"
    port[f"{instance.name}_{here}: endpoint"] = endpoint
    return {"port": port} if number is None else {f"port@{number}": {"reg": f"<{number}>"} | port}


def _ports(*ports: Node) -> Node:
    return {"ports": {"#address-cells": "<1>", "#size-cells": "<0>",
                      **{name: port for one in ports for name, port in one.items()}}}


def _outputs(instance: PanelInstance, first: int) -> list[Node]:
    assert instance.ports is not None
    return [_port(instance, first + link, f"out{link}", f"in{link}", flags * (flags == "unconnected"))
            for link, flags in enumerate(instance.ports)]


def _panel(instance: PanelInstance) -> Node:
    assert instance.ports is not None
    node: Node = {"compatible": f'"{instance.model.compatible}"', "power-supply": "<@vcc>",
                  "data-mapping": f'"vesa-{3 * instance.model.bits}"'}
    node |= {pin.replace("_", "-") + "-gpios": instance.gpio(pin) for pin in instance.pins}
    if instance.enable:
        node |= {"enable-gpios": instance.gpio("vcc"), "power-supply": "<@vin>" if instance.vin else None}
    if instance.has_builtin_backlight:
        node["vbl-supply"] = "<@vbl>"
        node["pwms"] = instance.pwm("pwm_duty") if instance.backlight == "builtin" else None
    elif instance.backlight != "none":
        node["backlight"] = "<@backlight>"
    if len(instance.ports) == 1:
        return node | _port(instance, None, "in0", "out0", instance.ports[0])
    return node | _ports(*(_port(instance, link, f"in{link}", f"out{link}", flags)
                           for link, flags in enumerate(instance.ports)))


def _video(instance: PanelInstance) -> dict[str, Node]:
    """The host, and the transmitter between it and the panel."""
    if instance.via in ("direct", "none"):
        kind = "host" if instance.via == "direct" else "driverless"
        return {"host": _provider(kind) | _ports(*_outputs(instance, 0))}
    if instance.via == "channel":
        return {"host": _provider("host") | {"channel": _ports(*_outputs(instance, 0))}}

    nodes = {"host": _provider("host") | _ports(_port(instance, 0, "host", "feed"))}
    feed = _port(instance, 0, "feed", "host")
    if instance.via == "ldb":
        nodes["clock"] = _provider("clock") | {"#clock-cells": "<0>"}
        nodes["ldb"] = {"compatible": '"fsl,imx8mp-ldb"', "clocks": "<@clock>",
                        "clock-names": '"ldb"', **_ports(feed, *_outputs(instance, 1))}
    elif instance.via == "codec":
        nodes["codec"] = {"compatible": '"lvds-encoder"', "power-supply": "<&{/logic}>",
                          "powerdown-gpios": instance.gpio("lvds", active_low=True),
                          **_ports(feed, *_outputs(instance, 1))}
    else:
        source = "host"
        if "serves-dsi" not in (instance.nodes.get("host") or {}):
            source = "dsi"
            nodes["host"] |= _ports(_port(instance, 0, "host", "pixels"))
            nodes["dsi"] = _provider("dsi") | _ports(_port(instance, 0, "pixels", "host"),
                                                     _port(instance, 1, "dsi", "feed"))
        feed = _port(instance, 0, "feed", source, **{"data-lanes": "<1 2 3 4>"})
        nodes["dsi84"] = {"compatible": '"ti,sn65dsi84"', "reg": "<0x2c>",
                          "vcc-supply": "<&{/logic}>", "enable-gpios": instance.gpio("dsi_en"),
                          **_ports(feed, *_outputs(instance, 2))}
    return nodes


def _devices(instance: PanelInstance) -> dict[str, Node]:
    nodes = {
        "instance": {"compatible": '"virtual-board,panel-instance"', "signals": strings(instance.signals),
                 "inverted": strings(instance.inverted), "high": strings(instance.high)},
        "gpio": _provider("gpio") | {"gpio-controller": "", "#gpio-cells": "<2>"},
        "vcc": _rail(instance, "vcc", 12),
    }
    if instance.vin:
        nodes["vin"] = _provider("regulator", signal='"vin"')
        nodes["vcc"]["vin-supply"] = "<@vin>"
    if instance.enable:
        del nodes["vcc"]
    if instance.fan:
        nodes["switch"] = _rail(instance, "fan", 12) | {"vin-supply": "<@vcc>"}
        nodes["fan"] = {"compatible": '"regulator-output"', "vout-supply": "<@switch>"}
    if instance.backlight in ("builtin", "pwm"):
        nodes["pwm"] = _provider("pwm") | {"#pwm-cells": "<3>"}
    if instance.has_builtin_backlight:
        nodes["vbl"] = _rail(instance, "vbl", 24)
    elif instance.backlight == "pwm":
        nodes["backlight"] = {"compatible": '"pwm-backlight"', "pwms": instance.pwm("light"),
                              "power-supply": "<&{/logic}>", "brightness-levels": "<0 255>",
                              "num-interpolated-steps": "<255>",
                              "default-brightness-level": "<255>"}
    elif instance.backlight == "gpio":
        nodes["backlight"] = {"compatible": '"gpio-backlight"', "gpios": instance.gpio("light")}
    elif instance.backlight == "lp8556":
        nodes["backlight"] = {"compatible": '"ti,lp8556"', "reg": "<0x2d>", "init-brt": "[ff]",
                              "power-supply": "<&{/logic}>", "bl-name": f'"{instance.name}-backlight"'}
    elif instance.backlight == "failing":
        nodes["backlight"] = _provider("backlight")
    # The host first and the bus last: the least helpful order for probe, suspend and shutdown.
    nodes = _video(instance) | nodes | {"panel": _panel(instance)}
    if instance.has_tcon or instance.via == "dsi84" or instance.backlight == "lp8556":
        nodes["i2c"] = _provider("i2c") | {"#address-cells": "<1>", "#size-cells": "<0>",
                                           "tcon-address": f"<{instance.tcon_address}>"}
    if instance.has_tcon:
        nodes["tcon"] = {"compatible": f'"{instance.model.compatible}-tcon"',
                         "reg": f"<{instance.tcon_address}>", "panel": "<@panel>"}
    for role, changes in instance.nodes.items():
        if changes is None:
            del nodes[role]
        else:
            nodes[role] = nodes.get(role, {}) | changes
    return nodes


def _instance_nodes(instance: PanelInstance, index: int) -> Node:
    root: Node = {}
    nodes = _devices(instance)
    for role, node in nodes.items():
        parent = root
        if role == "ldb":
            parent = root[f"{instance.name}-syscon"] = {
                "compatible": '"syscon", "simple-mfd"',
                "reg": f"<{_REGISTERS + index * 0x1000:#x} 0x200>"}
        elif "reg" in node and role != "panel":
            parent = nodes["i2c"]
        name = instance.names.get(role, f"{instance.name}-{role}")
        parent[f"{instance.name}_{role}_node: {name}"] = node
    return root


def _render(node: Node, instance_name: str) -> Iterator[str]:
    for name, value in node.items():
        if isinstance(value, str):
            value = re.sub(r"@(\w+)", rf"&{instance_name}_\1_node", value)
            yield f"{name} = {value};" if value else f"{name};"
    for name, value in node.items():
        if isinstance(value, dict):
            yield name + " {"
            yield from ("\t" + line for line in _render(value, instance_name))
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


def source(instances: Sequence[PanelInstance]) -> str:
    return _MACHINE + "".join("\n".join(_render({"/": _instance_nodes(instance, index)}, instance.name)) + "\n"
                              for index, instance in enumerate(instances))
