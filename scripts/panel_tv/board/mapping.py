# SPDX-License-Identifier: GPL-2.0
"""Moves a panel's nodes from a user's compiled tree into a panel instance, and accounts for each change.

The panel, its T-con, its regulators and its backlight keep their names and properties. Only what
points at the SoC is rewritten.
"""

import itertools
import re
from collections.abc import Mapping, Sequence

from panel_tv.datasheets import DATASHEETS, Datasheet
from panel_tv.devicetree import claims, dtb, graph, references, video
from panel_tv.devicetree.finding import Code
from panel_tv.workstation import Failure

from .dts import strings
from .instance import Node, hostless_instance
from .wiring import Line, Wiring, reference, stand_in

_PINS = {pin for sheet in DATASHEETS
         for pin in (*sheet.pins,
                     *(sheet.builtin_backlight.pins if sheet.builtin_backlight else ()))}
_GPIO = re.compile(r"(?:(.*)-)?gpios?")
# What dtc makes anew.
_GENERATED = ("name", "phandle", "linux,phandle")
# What ties a node to parts of the board that stay behind.
_BOARD_BOUND = re.compile(
    r"reg|ranges|pinctrl-.*|assigned-clock.*|clocks|clock-names|power-domain.*|interrupt.*|resets|"
    r"dmas|iommus|interconnects|io-channels|mboxes|nvmem-cells|phys|extcon|leds|backlight|pwms|"
    r"panel|post-init-providers|required-opps|regulator-coupled-.*|.*-supply|remote-endpoint")
# What a fixed regulator can take over from one of another kind.
_PORTABLE_RAIL_PROPERTIES = re.compile(r"regulator-(name|always-on|boot-on|enable-ramp-delay)|startup-delay-us")
_VOLTAGES = ("regulator-min-microvolt", "regulator-max-microvolt")
# Those of the virtual machine's own nodes, and those that the kernel looks for.
_TAKEN_NAMES = ("cpus", "reserved-memory", "interrupt-controller", "timer", "clock", "serial",
                "logic", "memory", "chosen", "aliases", "psci", "firmware")
# Users' programs also find these models in the virtual board's debugfs under a short name.
# A new model needs none.
_ALIASES = {"V570H1-L02": "v570", "V546HK3-PS5": "v546", "V650HP1-PS6": "v650",
            "V500DK1-LS1": "v500", "V580DK1-PS1": "v580"}


def _source(node: dtb.Node, name: str) -> str:
    """A property's value in DTS, byte for byte. Only one cell needs to be legible."""
    value = node.properties[name]
    if len(value) == 4:
        return f"<{node.number(name)}>"
    # dtc reads these itself.
    if name in ("reg", "remote-endpoint") or name.startswith("#"):
        raise Failure(f"{node.below(name)} must be one cell")
    words = node.strings(name)
    if words and all(re.fullmatch(r"[\w ,.+-]+", word, re.ASCII) for word in words):
        return strings(words) or ""
    return f"[{value.hex(' ')}]" if value else ""


def _checked_name(node: dtb.Node, name: str) -> str:
    if not re.fullmatch(r"[\w,.+#?-]+(@[\w,.+-]*)?", name, re.ASCII):
        raise Failure(f"{node.path} has {name!r}, which is no legal name")
    return name


def _described(node: dtb.Node) -> str:
    kind = node.strings("compatible")[:1]
    culprit = node.disabled_by()
    return (node.path + "".join(f" ({name})" for name in kind)
            + (f", which is off because {culprit.path} is disabled" if culprit else ""))


def _far_end(endpoint: dtb.Node) -> graph.End:
    end = graph.far_end(endpoint)
    if not end:
        raise Failure(f"{endpoint.below('remote-endpoint')} points at no endpoint of a port")
    return end


class MappedPanel:
    """One panel. Its instance is ready to boot, and its lists say what became of the user's nodes."""

    def __init__(self, panel: dtb.Node, sheet: Datasheet, name: str, alias: str, names: set[str],
                 active_low: Mapping[str, bool]) -> None:
        """names holds the node names that other panels of this boot have taken."""
        self.panel = panel
        self.kept: list[str] = []
        self.replaced: list[str] = []
        self.left_out: list[str] = []
        self._names = names
        self._roles: dict[dtb.Node, str] = {}
        # The switches from each regulator up to the board's input.
        self._switches: dict[dtb.Node, list[Line]] = {}
        self._on_at_boot: list[Line] = []

        tcons = self._tcons(sheet)
        self.keeps_picture = "innolux,keep-boot-picture" in panel
        self.instance = hostless_instance(name, sheet, {}, ["i2c"] if tcons else [],
                                          backlight="none")
        self.instance.nodes["vcc"] = None
        self.wiring = Wiring(self.instance, active_low)
        self._add_panel()
        if tcons:
            self._add_tcon(tcons[0])
        self.left_out += [f"{tcon.path}: a second T-con for one panel" for tcon in tcons[1:]]
        self._add_hogs()
        self._set_start()
        if alias:
            self.instance.nodes["instance"] = {**(self.instance.nodes["instance"] or {}),
                                               "alias": f'"{alias}"'}
        self._account()

    def _name(self, role: str, node: dtb.Node) -> None:
        """The node's own name, or that with a number if it is taken."""
        name = _checked_name(node, node.name)
        base = name.partition("@")[0]
        numbered = (f"{base}-{number}" for number in itertools.count(2))
        if name in self._names or base in _TAKEN_NAMES:
            name = next(one for one in numbered if one not in self._names)
        self._names.add(name)
        self.instance.names[role] = name

    def _keep(self, role: str, node: dtb.Node, rewritten: Node) -> None:
        self._roles[node] = role
        self._name(role, node)
        self.instance.nodes[role] = self._copy(node, rewritten)
        self.kept.append(_described(node))

    def _copy(self, node: dtb.Node, rewritten: Node) -> Node:
        copy: Node = {}
        for name in node.properties:
            if name in rewritten or name in _GENERATED:
                continue
            # A phandle of 0 points at nothing in any tree.
            points = node.number(name) or name == "reg"
            if points and references.kind_of(name) == "gpio":
                copy[_checked_name(node, name)], _ = self.wiring.gpio(node, name)
            elif points and _BOARD_BOUND.fullmatch(name):
                self.left_out.append(node.below(name))
            else:
                copy[_checked_name(node, name)] = _source(node, name)
        for name, child in node.children.items():
            if name not in rewritten:
                copy[_checked_name(node, name)] = self._copy(child, {})
        if node.disabled_by() and node in self._roles:
            copy["status"] = '"disabled"'
        return copy | rewritten

    def _add_panel(self) -> None:
        panel = self.panel
        # A panel instance has these and a supply unasked. Here only the user may give them.
        rewritten: Node = {name: None for name in ("data-mapping", "ports") if name not in panel}
        rewritten["power-supply"], vcc = self._supply(panel, "power-supply")
        rewritten["vbl-supply"], vbl = self._supply(panel, "vbl-supply")
        if panel.number("vbl-supply"):
            self.wiring.connect("vbl", vbl)

        for name in panel.properties:
            match = _GPIO.fullmatch(name)
            pin = (match[1] or "").replace("-", "_") if match and panel.number(name) else ""
            if pin == "enable":
                rewritten[name], line = self.wiring.gpio(panel, name)
                vcc = [line, *vcc]
            elif pin in _PINS:
                rewritten[name], line = self.wiring.gpio(panel, name, pin)
                self.wiring.connect(pin, [line])
        self.wiring.connect("vcc", vcc)

        if panel.number("pwms"):
            rewritten["pwms"], line = self.wiring.pwm(panel, "pwm_duty")
            self.wiring.connect("pwm_duty", [line])
            self.instance.signals.append("pwm_hz")
        if panel.number("backlight"):
            self._add_backlight(reference(panel, "backlight").provider)
            rewritten["backlight"] = "<@backlight>"
        self._keep("panel", panel, rewritten | self._add_host())

    def _supply(self, node: dtb.Node, name: str,
                consumers: Sequence[dtb.Node] = ()) -> tuple[str | None, list[Line]]:
        """The property's new value, and the switches in that supply."""
        if not node.number(name):
            return _source(node, name) if name in node.properties else None, []
        rail = reference(node, name).provider
        if rail in consumers:
            raise Failure(f"{rail.path} is its own supply, through {node.below(name)}")
        if rail not in self._roles:
            self._add_rail(rail, consumers)
        return f"<@{self._roles[rail]}>", self._switches[rail]

    def _add_rail(self, rail: dtb.Node, consumers: Sequence[dtb.Node]) -> None:
        rewritten: Node = {}
        rewritten["vin-supply"], upstream = self._supply(rail, "vin-supply", [*consumers, rail])
        role = f"rail{len(self._switches)}"
        own: list[Line] = []
        if rail.is_compatible("regulator-fixed"):
            if switch := claims.switch_of(rail):
                rewritten[switch.name], line = self.wiring.gpio(rail, switch.name)
                own.append(line)
            self._keep(role, rail, rewritten)
        else:
            own = self._replace_rail(role, rail, rewritten)
        self._switches[rail] = own + upstream
        if "regulator-boot-on" in rail or "regulator-always-on" in rail:
            self._on_at_boot += own + upstream

    def _replace_rail(self, role: str, rail: dtb.Node, node: Node) -> list[Line]:
        """By a fixed regulator, which switches as it does. Returns its switch, if it has one."""
        taken = [name for name in rail.properties if _PORTABLE_RAIL_PROPERTIES.fullmatch(name)]
        if len({rail.number(name) for name in _VOLTAGES}) == 1:
            taken += [name for name in _VOLTAGES if name in rail]
        node |= {"compatible": '"regulator-fixed"', "regulator-name": f'"{role}"',
                 "status": '"disabled"' if rail.disabled_by() else None}

        own = []
        heeded = [*_GENERATED, "compatible", "status", "vin-supply"]
        if not rail.is_compatible("regulator-gpio"):
            line = self.wiring.own_line(rail)
            node["gpio"] = f"<@gpio {self.instance.signals.index(line.signal)} 0>"
            node["enable-active-high"] = ""
            own = [line]
        elif switch := claims.switch_of(rail):
            # The kernel takes the polarity of this line as it does a fixed regulator's.
            node["gpio"], line = self.wiring.gpio(rail, switch.name)
            taken += ["enable-active-high"] * ("enable-active-high" in rail)
            heeded.append(switch.name)
            own = [line]

        self._roles[rail] = role
        self._name(role, rail)
        self.instance.nodes[role] = node | {name: _source(rail, name) for name in taken}
        self.replaced.append(f"{_described(rail)}: by a regulator-fixed")
        self.left_out += [rail.below(name) for name in (*rail.properties, *rail.children)
                          if name not in taken + heeded]
        return own

    def _add_backlight(self, light: dtb.Node) -> None:
        rewritten: Node = {}
        if light.is_compatible("pwm-backlight"):
            switch = "enable-gpio"
            rewritten["power-supply"], lines = self._supply(light, "power-supply")
            levels = light.cells("brightness-levels") or [0]
            rewritten["pwms"], line = self.wiring.pwm(light, "dimmer", levels[0] > levels[-1])
            lines = [line, *lines]
        elif light.is_compatible("gpio-backlight"):
            switch, lines = "gpio", []
        else:
            self._roles[light] = "backlight"
            self._name("backlight", light)
            self.instance.nodes["backlight"] = stand_in("backlight", light)
            self.replaced.append(f"{_described(light)}, with its properties and supplies: by a "
                                 "backlight that obeys at once")
            self.wiring.connect("light", [self.wiring.own_line(light, "light")])
            return

        for name in [name for name in (f"{switch}s", switch) if light.number(name)][:1]:
            rewritten[name], line = self.wiring.gpio(light, name)
            lines = [line, *lines]
        self.wiring.connect("light", lines)
        self._keep("backlight", light, rewritten)

    def _graph(self, node: dtb.Node, outputs: list[tuple[graph.End, Node]]) -> Node:
        """A copy of "ports" or a part of it. Each link adds its far end and a port to outputs."""
        rewritten: Node = {"reg": _source(node, "reg")} if "reg" in node.properties else {}
        for name, child in node.children.items():
            if not child.number("remote-endpoint"):
                rewritten[_checked_name(node, name)] = self._graph(child, outputs)
                continue
            far, label = _far_end(child), f"{self.instance.name}_link{len(outputs)}"
            back = f"<&{label}_in>" if graph.points_back(far, child) else None
            outputs.append((far, {f"{label}_out: endpoint": {"remote-endpoint": back}}))
            reg = _source(child, "reg") if "reg" in child.properties else None
            rewritten |= {name: None, f"{label}_in: {_checked_name(node, name)}": self._copy(
                child, {"reg": reg, "remote-endpoint": f"<&{label}_out>"})}
        return self._copy(node, rewritten)

    def _add_host(self) -> Node:
        """Returns the panel's ports. One whose transmitter is disabled leads to a disabled host."""
        outputs: list[tuple[graph.End, Node]] = []
        # "ports" first: the host finds the panel through its own first port.
        copies = {name: self._graph(self.panel.children[name], outputs)
                  for name in ("ports", "port") if name in self.panel.children}
        for role, disabled in (("host", False), ("disabled_host", True)):
            links = [(far.endpoint, port) for far, port in outputs
                     if bool(far.endpoint.disabled_by()) == disabled]
            ports: Node = {f"port@{number}": {"reg": f"<{number}>", **port}
                           for number, (_, port) in enumerate(links)}
            if links:
                self.instance.nodes[role] = stand_in("host", links[0][0]) | {
                    "ports": {"#address-cells": "<1>", "#size-cells": "<0>", **ports}}
        self.replaced += [f"{_described(node)}, and all that feeds it: by the virtual host"
                          for node in dict.fromkeys(far.device for far, _ in outputs)]

        # With a disabled node further up the path, no host would come up on the user's board.
        _, faults = video.follow(self.panel, self.instance.model)
        is_disabled = any(fault.code is Code.DISABLED for fault in faults)
        if (host := self.instance.nodes["host"]) and is_disabled:
            host |= stand_in("driverless")
            self.replaced.append("The virtual host has no driver, since a node on your video path "
                                 "is disabled.")
        return copies

    def _tcons(self, sheet: Datasheet) -> list[dtb.Node]:
        found = [node for node in self.panel.root.walk() if node.target("panel") is self.panel
                 and any(name.endswith("-tcon") for name in node.strings("compatible"))]
        if found and not sheet.tcon:
            raise Failure(f"{found[0].path}: a {sheet.name} has no I2C interface")
        return sorted(found, key=lambda node: bool(node.disabled_by()))

    def _add_tcon(self, tcon: dtb.Node) -> None:
        assert self.instance.model.tcon and tcon.parent
        if "reg" not in tcon.properties:
            raise Failure(f"{tcon.path} has no reg, which is its I2C address")
        address = _source(tcon, "reg")
        if not self.instance.model.tcon.address:
            address = f"<{self.instance.tcon_address}>"
            self.replaced.append(f"{tcon.below('reg')}: by {self.instance.tcon_address:#x}, since the "
                                 "datasheet has no address to hold it against")
        self._keep("tcon", tcon, {"panel": "<@panel>", "reg": address})
        self.instance.nodes["i2c"] = stand_in("i2c", tcon.parent)
        self.replaced.append(f"{_described(tcon.parent)}: by a virtual I2C bus")

    def _add_hogs(self) -> None:
        hogs: Node = {}
        for number, (original, hog) in enumerate(self.wiring.hogs()):
            hogs[f"hog{number}"] = hog
            self.kept.append(f"{original.path} (a hog on one of these lines)")
        self.instance.nodes["gpio"] = (self.instance.nodes.get("gpio") or {}) | hogs

    def _set_start(self) -> None:
        """The lines before Linux starts: inactive, unless the tree says that they are not."""
        high, series = self._on_at_boot, self.wiring.series
        if self.keeps_picture:
            lit = ["vcc", "vbl", "pwm_duty", "blon", "light", "ld_en"]
            lit += ["sel"] * ("pwm_duty" in series)
            lit += ["sellvds"] * "".join(self.panel.strings("data-mapping")).startswith("vesa")
            high = high + [line for signal in lit for line in series.get(signal, [])]

        lists = self.wiring.instance_properties(high)
        instance: Node = {}
        if self.keeps_picture:
            lists["high"] = [name for name in ("lvds", *lists["high"]) if name != "pwm_duty"]
            lists["low"] = [pin for pin in series if pin in _PINS - {"err", *lists["high"]}]
            instance["boot-duty"] = "<100>"
            if host := self.instance.nodes["host"]:
                host["keeps-video"] = ""
        self.instance.nodes["instance"] = instance | {name: strings(words)
                                                      for name, words in lists.items()}

    def _account(self) -> None:
        for provider, role in self.wiring.providers.items():
            kind = "PWM" if role == "pwm" else "GPIO chip" if role == "gpio" else "disabled device"
            self.replaced.append(f"{_described(provider)}: by a virtual {kind}")
            if provider.disabled_by():
                self._name(role, provider)
        self.left_out += self.wiring.left_out

        # What else draws on a rail matters only where the panel needs that rail to go off.
        switched = [rail for rail, lines in self._switches.items()
                    if lines and "regulator-always-on" not in rail]
        self.left_out += [
            f"{entry.consumer.path}, which also uses {entry.provider.path} and could keep it on"
            for entry in references.in_tree(self.panel.root, "regulator")
            if entry.provider in switched and entry.consumer not in self._roles]


def _sheet(node: dtb.Node) -> Datasheet | None:
    return next((sheet for sheet in DATASHEETS if node.is_compatible(sheet.compatible)), None)


def map_panels(root: dtb.Node, active_low: Mapping[str, bool],
                beside: Sequence[MappedPanel] = ()) -> list[MappedPanel]:
    """Each enabled panel of the tree, in a panel instance that can share a boot with those beside it."""
    panels = [(node, sheet) for node in root.walk() if (sheet := _sheet(node))]
    if not panels:
        raise Failure("it has no node with one of this driver's compatibles; if you use an "
                      "overlay, apply it first")
    names = {name for one in beside for name in one.instance.names.values()}
    found: list[MappedPanel] = []
    for node, sheet in panels:
        if not node.disabled_by():
            number = len(beside) + len(found)
            suffix = f"_{number + 1}" if number else ""
            alias = _ALIASES[sheet.name] + suffix if sheet.name in _ALIASES else ""
            found.append(MappedPanel(node, sheet, sheet.identifier + suffix, alias, names,
                                     active_low))
    disabled = [_described(node) for node, _ in panels if node.disabled_by()]
    if not found:
        raise Failure(f"its only panel is {disabled[0]}")
    found[0].left_out += disabled
    return found
