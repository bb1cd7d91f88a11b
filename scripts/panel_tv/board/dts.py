# SPDX-License-Identifier: GPL-2.0
"""Writes the virtual board's device tree source: QEMU's virt machine and the panel instances.

The devices whose compatibles begin with "virtual-board," are those of
scripts/virtual-board/module/. instance.py explains roles, and how a dict stands for a node.
"""

import re
from collections.abc import Iterator, Sequence

from . import outbox
from .instance import Node, PanelInstance

# Reserved RAM, of which each instance with an LDB gets a page to stand in for the LDB's registers.
_REGISTERS = 0x5ff00000
_PAGE_SIZE = 0x1000

# A bootloader would pass a random seed. Without one, a program's first call of getrandom() makes
# the kernel gather entropy, which takes minutes under QEMU. A fixed seed keeps the boots alike.
_RNG_SEED = bytes(range(64)).hex()

_CPU = 'device_type = "cpu"; compatible = "arm,cortex-a53"; enable-method = "psci";'
_MACHINE = f"""/dts-v1/;
/ {{
    compatible = "linux,dummy-virt";
    #address-cells = <1>;
    #size-cells = <1>;
    interrupt-parent = <&gic>;
    chosen {{ rng-seed = [{_RNG_SEED}]; }};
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
        outbox {{ reg = <{outbox.ADDRESS:#x} {outbox.SIZE:#x}>; no-map; }};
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


def strings(words: Sequence[str]) -> str | None:
    """Return the value of a string list, or None to leave an empty one out."""
    return ", ".join(f'"{word}"' for word in words) or None


def virtual_device(kind: str) -> Node:
    """Return the node of one of the virtual board's devices, such as "gpio" or "host"."""
    return {"compatible": f'"virtual-board,{kind}"', "instance": "<@instance>"}


def _regulator(instance: PanelInstance, signal: str, volts: int) -> Node:
    node: Node = {"regulator-name": f'"{instance.name}-{signal}"'}
    if signal in instance.high:
        node["regulator-boot-on"] = ""
    if instance.failing:
        return node | virtual_device("regulator") | {"signal": f'"{signal}"'}
    microvolts = f"<{volts * 1_000_000}>"
    return node | {"compatible": '"regulator-fixed"',
                   "gpio": instance.gpio(signal), "enable-active-high": "",
                   "regulator-min-microvolt": microvolts, "regulator-max-microvolt": microvolts}


def _port(instance: PanelInstance, number: int | None, label: str, remote_label: str,
          flags: str = "", endpoint_properties: Node | None = None) -> Node:
    """Return {name: port} for a port whose endpoint has one label, and is wired to the other."""
    port: Node = {flag: "" for flag in flags.split()}
    endpoint = dict(endpoint_properties or {})
    if flags != "unconnected":
        endpoint["remote-endpoint"] = f"<&{instance.name}_{remote_label}>"
    port[f"{instance.name}_{label}: endpoint"] = endpoint
    if number is None:
        return {"port": port}
    return {f"port@{number}": {"reg": f"<{number}>"} | port}


def _ports(*ports: Node) -> Node:
    node: Node = {"#address-cells": "<1>", "#size-cells": "<0>"}
    for port in ports:
        node |= port
    return {"ports": node}


def _lvds_outputs(instance: PanelInstance, first_number: int) -> list[Node]:
    """Return the transmitter's end of each LVDS link."""
    assert instance.ports is not None
    return [_port(instance, first_number + link, f"out{link}", f"in{link}",
                  "unconnected" if flags == "unconnected" else "")
            for link, flags in enumerate(instance.ports)]


def _panel(instance: PanelInstance) -> Node:
    assert instance.ports is not None
    node: Node = {"compatible": f'"{instance.model.compatible}"', "power-supply": "<@vcc>",
                  "data-mapping": f'"vesa-{3 * instance.model.bits}"'}
    node |= {pin.replace("_", "-") + "-gpios": instance.gpio(pin) for pin in instance.pins}
    if instance.enable:
        node["enable-gpios"] = instance.gpio("vcc")
        node["power-supply"] = "<@vin>" if instance.vin else None
    if instance.has_builtin_backlight:
        node["vbl-supply"] = "<@vbl>"
        if instance.backlight == "builtin":
            node["pwms"] = instance.pwm("pwm_duty")
    elif instance.backlight != "none":
        node["backlight"] = "<@backlight>"
    if len(instance.ports) == 1:
        return node | _port(instance, None, "in0", "out0", instance.ports[0])
    return node | _ports(*(_port(instance, link, f"in{link}", f"out{link}", flags)
                           for link, flags in enumerate(instance.ports)))


def _dsi84_path(instance: PanelInstance) -> dict[str, Node]:
    """Return a display host, its DSI host unless it is one itself, and an SN65DSI84 bridge."""
    if "serves-dsi" in (instance.nodes.get("host") or {}):
        source = "host"
        nodes = {"host": virtual_device("host") | _ports(_port(instance, 0, "host", "feed"))}
    else:
        source = "dsi"
        nodes = {"host": virtual_device("host") | _ports(_port(instance, 0, "host", "pixels")),
                 "dsi": virtual_device("dsi") | _ports(_port(instance, 0, "pixels", "host"),
                                                       _port(instance, 1, "dsi", "feed"))}
    feed = _port(instance, 0, "feed", source, endpoint_properties={"data-lanes": "<1 2 3 4>"})
    nodes["dsi84"] = {"compatible": '"ti,sn65dsi84"', "reg": "<0x2c>",
                      "vcc-supply": "<&{/logic}>", "enable-gpios": instance.gpio("dsi_en"),
                      **_ports(feed, *_lvds_outputs(instance, 2))}
    return nodes


def _video_path(instance: PanelInstance) -> dict[str, Node]:
    """Return the display host, and any bridge between it and the panel."""
    host = virtual_device("host")
    if instance.via == "none":
        return {"host": virtual_device("driverless") | _ports(*_lvds_outputs(instance, 0))}
    if instance.via == "direct":
        return {"host": host | _ports(*_lvds_outputs(instance, 0))}
    if instance.via == "channel":
        return {"host": host | {"channel": _ports(*_lvds_outputs(instance, 0))}}
    if instance.via == "dsi84":
        return _dsi84_path(instance)

    nodes = {"host": host | _ports(_port(instance, 0, "host", "feed"))}
    bridge_ports = _ports(_port(instance, 0, "feed", "host"), *_lvds_outputs(instance, 1))
    if instance.via == "ldb":
        nodes["clock"] = virtual_device("clock") | {"#clock-cells": "<0>"}
        nodes["ldb"] = {"compatible": '"fsl,imx8mp-ldb"', "clocks": "<@clock>",
                        "clock-names": '"ldb"', **bridge_ports}
    elif instance.via == "codec":
        nodes["codec"] = {"compatible": '"lvds-encoder"', "power-supply": "<&{/logic}>",
                          "powerdown-gpios": instance.gpio("lvds", active_low=True), **bridge_ports}
    else:
        raise ValueError(f"{instance.name}: the video cannot come via {instance.via!r}")
    return nodes


def _supplies(instance: PanelInstance) -> dict[str, Node]:
    """Return VCC's regulator, and the devices before it and beside it."""
    nodes = {"vcc": _regulator(instance, "vcc", 12)}
    if instance.vin:
        nodes["vin"] = virtual_device("regulator") | {"signal": '"vin"'}
        nodes["vcc"]["vin-supply"] = "<@vin>"
    if instance.enable:
        del nodes["vcc"]
    if instance.fan:
        nodes["switch"] = _regulator(instance, "fan", 12) | {"vin-supply": "<@vcc>"}
        nodes["fan"] = {"compatible": '"regulator-output"', "vout-supply": "<@switch>"}
    return nodes


def _backlight(instance: PanelInstance) -> dict[str, Node]:
    """Return the external backlight, or the supply and the PWM of the built-in one."""
    nodes = {}
    if instance.backlight in ("builtin", "pwm"):
        nodes["pwm"] = virtual_device("pwm") | {"#pwm-cells": "<3>"}
    if instance.has_builtin_backlight:
        nodes["vbl"] = _regulator(instance, "vbl", 24)
    elif instance.backlight == "pwm":
        nodes["backlight"] = {"compatible": '"pwm-backlight"', "pwms": instance.pwm("light"),
                              "power-supply": "<&{/logic}>", "brightness-levels": "<0 255>",
                              "num-interpolated-steps": "<255>",
                              "default-brightness-level": "<255>"}
    elif instance.backlight == "gpio":
        nodes["backlight"] = {"compatible": '"gpio-backlight"', "gpios": instance.gpio("light")}
    elif instance.backlight == "lp8556":
        nodes["backlight"] = {"compatible": '"ti,lp8556"', "reg": "<0x2d>", "init-brt": "[ff]",
                              "power-supply": "<&{/logic}>",
                              "bl-name": f'"{instance.name}-backlight"'}
    elif instance.backlight == "failing":
        nodes["backlight"] = virtual_device("backlight")
    return nodes


def _i2c(instance: PanelInstance) -> dict[str, Node]:
    """Return the I2C bus if anything is on it, and the T-con if it is wired."""
    if not (instance.has_tcon or instance.via == "dsi84" or instance.backlight == "lp8556"):
        return {}
    address = f"<{instance.tcon_address}>"
    nodes = {"i2c": virtual_device("i2c") | {"#address-cells": "<1>", "#size-cells": "<0>",
                                             "tcon-address": address}}
    tcon = instance.model.tcon
    if tcon and tcon.demo:
        nodes["i2c"]["tcon-demo"] = f"[{tcon.demo.hex(' ')}]"
    if instance.has_tcon:
        nodes["tcon"] = {"compatible": f'"{instance.model.compatible}-tcon"', "reg": address,
                         "panel": "<@panel>"}
    return nodes


def _nodes_by_role(instance: PanelInstance) -> dict[str, Node]:
    # The host comes first and the bus last, because that order is the hardest for the driver at
    # probe, suspend and shutdown.
    nodes = {
        **_video_path(instance),
        "instance": {"compatible": '"virtual-board,panel-instance"',
                     "panel-model": f'"{instance.model.name}"',
                     "signals": strings(instance.signals),
                     "inverted": strings(instance.inverted), "high": strings(instance.high)},
        "gpio": virtual_device("gpio") | {"gpio-controller": "", "#gpio-cells": "<2>"},
        **_supplies(instance),
        **_backlight(instance),
        "panel": _panel(instance),
        **_i2c(instance),
    }
    for role, changes in instance.nodes.items():
        if changes is None:
            del nodes[role]
        else:
            nodes[role] = nodes.get(role, {}) | changes
    return nodes


def _root_node(instance: PanelInstance, index: int) -> Node:
    """Give each of the instance's nodes its name, its label and its parent."""
    root: Node = {}
    nodes = _nodes_by_role(instance)
    for role, node in nodes.items():
        parent = root
        if role == "ldb":
            parent = {"compatible": '"syscon", "simple-mfd"',
                      "reg": f"<{_REGISTERS + index * _PAGE_SIZE:#x} 0x200>"}
            root[f"{instance.name}-syscon"] = parent
        elif "reg" in node and role != "panel":
            parent = nodes["i2c"]
        name = instance.names.get(role, f"{instance.name}-{role}")
        parent[f"{instance.name}_{role}_node: {name}"] = node
    return root


def _lines(node: Node, instance_name: str) -> Iterator[str]:
    """Yield the body of a node. DTS wants the properties before the children."""
    for name, value in node.items():
        if isinstance(value, str):
            value = re.sub(r"@(\w+)", rf"&{instance_name}_\1_node", value)
            yield f"{name} = {value};" if value else f"{name};"
    for name, value in node.items():
        if isinstance(value, dict):
            yield name + " {"
            yield from ("\t" + line for line in _lines(value, instance_name))
            yield "};"


def source(instances: Sequence[PanelInstance]) -> str:
    """Return the whole device tree of a boot."""
    text = _MACHINE
    for index, instance in enumerate(instances):
        text += "\n".join(_lines({"/": _root_node(instance, index)}, instance.name)) + "\n"
    return text
