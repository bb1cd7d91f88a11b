# SPDX-License-Identifier: GPL-2.0
"""Maps the panels of a user's compiled device tree onto panel instances of the virtual board.

The panel, its T-con (timing controller), its fixed regulators and its backlight keep their names
and properties. Whatever points at the SoC is rewritten to point at a virtual device. Each change
is recorded for the report, as kept, replaced or left out. docs/try.md lists the rules.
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

# The pins of all the models.
_PINS = {pin for model in DATASHEETS for pin in model.all_pins}
_GPIO_PROPERTY = re.compile(r"(.*)-gpios?")
# dtc writes these properties itself.
_GENERATED = ("name", "phandle", "linux,phandle")
# These properties tie a node to parts of the user's board that are not mapped.
_BOARD_BOUND = re.compile(
    r"reg|ranges|pinctrl-.*|assigned-clock.*|clocks|clock-names|power-domain.*|interrupt.*|resets|"
    r"dmas|iommus|interconnects|io-channels|mboxes|nvmem-cells|phys|extcon|leds|backlight|pwms|"
    r"panel|post-init-providers|required-opps|regulator-coupled-.*|.*-supply|remote-endpoint")
# A regulator-fixed inherits these properties from the regulator that it replaces.
_INHERITED = re.compile(r"regulator-(name|always-on|boot-on|enable-ramp-delay)|startup-delay-us")
_VOLTAGES = ("regulator-min-microvolt", "regulator-max-microvolt")
# The virtual board's own nodes have these names, or the kernel looks for them.
_RESERVED_NAMES = ("cpus", "reserved-memory", "interrupt-controller", "timer", "clock", "serial",
                   "logic", "memory", "chosen", "aliases", "psci", "firmware")
# Users' programs also find these models in the virtual board's debugfs under a short name.
# A new model needs none.
_ALIASES = {"V570H1-L02": "v570", "V546HK3-PS5": "v546", "V650HP1-PS6": "v650",
            "V500DK1-LS1": "v500", "V580DK1-PS1": "v580"}

# One LVDS link: its far end in the user's tree, and the virtual host's port that replaces that.
_Link = tuple[graph.End, Node]


def _dts_value(node: dtb.Node, name: str) -> str:
    """Return DTS source that compiles to the same bytes as this property."""
    value = node.properties[name]
    if len(value) == 4:
        return f"<{node.number(name)}>"
    # dtc interprets these properties, and fails on another length.
    if name in ("reg", "remote-endpoint") or name.startswith("#"):
        raise Failure(f"{node.below(name)} must be one cell")
    words = node.strings(name)
    if words and all(re.fullmatch(r"[\w ,.+-]+", word, re.ASCII) for word in words):
        return strings(words) or ""
    return f"[{value.hex(' ')}]" if value else ""


def _optional_dts_value(node: dtb.Node, name: str) -> str | None:
    return _dts_value(node, name) if name in node.properties else None


def _checked_name(node: dtb.Node, name: str) -> str:
    """Return the name of a property or a node, if it can be written in DTS."""
    if not re.fullmatch(r"[\w,.+#?-]+(@[\w,.+-]*)?", name, re.ASCII):
        raise Failure(f"{node.path} has {name!r}, which is no legal name")
    return name


def _describe(node: dtb.Node) -> str:
    """Return the words for a node in the report."""
    text = node.path
    if compatibles := node.strings("compatible"):
        text += f" ({compatibles[0]})"
    if disabled := node.disabled_by():
        text += f", which is off because {disabled.path} is disabled"
    return text


def _far_end(endpoint: dtb.Node) -> graph.End:
    end = graph.far_end(endpoint)
    if not end:
        raise Failure(f"{endpoint.below('remote-endpoint')} points at no endpoint of a port")
    return end


class MappedPanel:
    """One of the user's panels on the virtual board.

    `instance` is ready to boot. `kept`, `replaced` and `left_out` are the report's lines on what
    became of the user's nodes, and `wiring` holds the circuit.
    """

    def __init__(self, panel: dtb.Node, model: Datasheet, number: int, taken_names: set[str],
                 stated_active_low: Mapping[str, bool]) -> None:
        """number counts a boot's panels from 1, and taken_names holds the names of their nodes."""
        self.panel = panel
        self.kept: list[str] = []
        self.replaced: list[str] = []
        self.left_out: list[str] = []
        self.keeps_picture = "innolux,keep-boot-picture" in panel
        self._taken_names = taken_names
        # The role in the instance of each of the user's nodes that has been mapped.
        self._roles: dict[dtb.Node, str] = {}
        # For each regulator, its own switch and those of all the regulators that feed it.
        self._switches: dict[dtb.Node, list[Line]] = {}
        self._active_at_boot: list[Line] = []

        suffix = f"_{number}" if number > 1 else ""
        tcons = self._find_tcons(model)
        self.instance = hostless_instance(model.identifier + suffix, model, {},
                                          ["i2c"] if tcons else [], backlight="none")
        # The user's own regulators take the place of the instance's usual one.
        self.instance.nodes["vcc"] = None
        self.wiring = Wiring(self.instance, stated_active_low)

        self._add_panel()
        if tcons:
            self._add_tcon(tcons[0])
        self.left_out += [f"{tcon.path}: a second T-con for one panel" for tcon in tcons[1:]]
        self._add_hogs()
        connector = self._boot_state()
        if model.name in _ALIASES:
            connector["alias"] = f'"{_ALIASES[model.name]}{suffix}"'
        self.instance.nodes["instance"] = connector
        self._report_providers()
        self._report_other_consumers()

    def _assign_name(self, role: str, node: dtb.Node) -> None:
        """Give the role the name of the user's node, with a number added if that is taken."""
        name = _checked_name(node, node.name)
        base = name.partition("@")[0]
        if name in self._taken_names or base in _RESERVED_NAMES:
            numbered = (f"{base}-{number}" for number in itertools.count(2))
            name = next(one for one in numbered if one not in self._taken_names)
        self._taken_names.add(name)
        self.instance.names[role] = name

    def _keep(self, role: str, node: dtb.Node, rewritten: Node) -> None:
        """Copy the user's node into the instance, with the rewritten entries in place of theirs."""
        self._roles[node] = role
        self._assign_name(role, node)
        self.instance.nodes[role] = self._copy(node, rewritten)
        self.kept.append(_describe(node))

    def _replace(self, role: str, node: dtb.Node, replacement: Node, explanation: str) -> None:
        """Put another node into the instance, under the name of the user's."""
        self._roles[node] = role
        self._assign_name(role, node)
        self.instance.nodes[role] = replacement
        self.replaced.append(_describe(node) + explanation)

    def _copy(self, node: dtb.Node, rewritten: Node) -> Node:
        """Return a copy of a node and its children, which points at nothing that is not mapped."""
        copy: Node = {}
        for name in node.properties:
            if name in rewritten or name in _GENERATED:
                continue
            # A phandle of 0 points at nothing in any tree, so it is safe to copy.
            may_point = node.number(name) or name == "reg"
            if may_point and references.kind_of(name) == "gpio":
                copy[_checked_name(node, name)], _ = self.wiring.gpio(node, name)
            elif may_point and _BOARD_BOUND.fullmatch(name):
                self.left_out.append(node.below(name))
            else:
                copy[_checked_name(node, name)] = _dts_value(node, name)
        for name, child in node.children.items():
            if name not in rewritten:
                copy[_checked_name(node, name)] = self._copy(child, {})
        # The copy moves to the root, away from a parent that may be what disables it.
        if node.disabled_by() and node in self._roles:
            copy["status"] = '"disabled"'
        return copy | rewritten

    def _add_panel(self) -> None:
        panel = self.panel
        # An instance has these by default, which would hide that the user's node lacks them.
        rewritten: Node = {name: None for name in ("data-mapping", "ports") if name not in panel}
        rewritten["power-supply"], vcc_switches = self._map_supply(panel, "power-supply")
        rewritten["vbl-supply"], vbl_switches = self._map_supply(panel, "vbl-supply")
        if panel.number("vbl-supply"):
            self.wiring.connect("vbl", vbl_switches)

        for name in panel.properties:
            match = _GPIO_PROPERTY.fullmatch(name)
            if not match or not panel.number(name):
                continue
            pin = match[1].replace("-", "_")
            if pin == "enable":
                rewritten[name], line = self.wiring.gpio(panel, name)
                vcc_switches = [line, *vcc_switches]
            elif pin in _PINS:
                rewritten[name], line = self.wiring.gpio(panel, name, pin)
                self.wiring.connect(pin, [line])
        self.wiring.connect("vcc", vcc_switches)

        if panel.number("pwms"):
            rewritten["pwms"], line = self.wiring.pwm(panel, "pwm_duty")
            self.wiring.connect("pwm_duty", [line])
            self.instance.signals.append("pwm_hz")
        if panel.number("backlight"):
            self._add_backlight(reference(panel, "backlight").provider)
            rewritten["backlight"] = "<@backlight>"

        links: list[_Link] = []
        # "ports" comes first, because the virtual host finds the panel through its first link.
        for name in ("ports", "port"):
            if name in panel.children:
                rewritten[name] = self._copy_graph(panel.children[name], links)
        self._add_host(links)
        self._keep("panel", panel, rewritten)

    def _map_supply(self, node: dtb.Node, name: str,
                    consumers: Sequence[dtb.Node] = ()) -> tuple[str | None, list[Line]]:
        """Map a supply property, and return its new value and all the switches in that supply.

        consumers holds the regulators that led here, in order to find a loop.
        """
        if not node.number(name):
            return _optional_dts_value(node, name), []
        regulator = reference(node, name).provider
        if regulator in consumers:
            raise Failure(f"{regulator.path} is its own supply, through {node.below(name)}")
        if regulator not in self._roles:
            self._add_regulator(regulator, consumers)
        return f"<@{self._roles[regulator]}>", self._switches[regulator]

    def _add_regulator(self, regulator: dtb.Node, consumers: Sequence[dtb.Node]) -> None:
        rewritten: Node = {}
        rewritten["vin-supply"], upstream = self._map_supply(regulator, "vin-supply",
                                                             [*consumers, regulator])
        role = f"rail{len(self._switches)}"
        line = None
        if regulator.is_compatible("regulator-fixed"):
            if switch := claims.switch_of(regulator):
                rewritten[switch.name], line = self.wiring.gpio(regulator, switch.name)
            self._keep(role, regulator, rewritten)
        else:
            line = self._replace_regulator(role, regulator, rewritten)
        self._switches[regulator] = [line, *upstream] if line else upstream
        if "regulator-boot-on" in regulator or "regulator-always-on" in regulator:
            self._active_at_boot += self._switches[regulator]

    def _replace_regulator(self, role: str, regulator: dtb.Node, rewritten: Node) -> Line | None:
        """Replace it by a regulator-fixed that switches alike. Returns its switch, if any."""
        inherited = [name for name in regulator.properties if _INHERITED.fullmatch(name)]
        lowest, highest = (regulator.number(name) for name in _VOLTAGES)
        if lowest == highest:
            inherited += [name for name in _VOLTAGES if name in regulator]
        fixed = rewritten | {"compatible": '"regulator-fixed"', "regulator-name": f'"{role}"'}
        if regulator.disabled_by():
            fixed["status"] = '"disabled"'

        line = None
        handled = [*_GENERATED, "compatible", "status", "vin-supply"]
        if not regulator.is_compatible("regulator-gpio"):
            line = self.wiring.stand_in_line(regulator)
            fixed["gpio"] = f"<@gpio {self.wiring.number_of(line)} 0>"
            fixed["enable-active-high"] = ""
        elif switch := claims.switch_of(regulator):
            # The kernel finds the polarity of this line in the same way for both drivers.
            fixed["gpio"], line = self.wiring.gpio(regulator, switch.name)
            handled.append(switch.name)
            if "enable-active-high" in regulator:
                inherited.append("enable-active-high")

        fixed |= {name: _dts_value(regulator, name) for name in inherited}
        self._replace(role, regulator, fixed, ": by a regulator-fixed")
        for name in (*regulator.properties, *regulator.children):
            if name not in inherited and name not in handled:
                self.left_out.append(regulator.below(name))
        return line

    def _add_backlight(self, backlight: dtb.Node) -> None:
        """Map an external backlight. The signal "light" is high while it shines."""
        rewritten: Node = {}
        if backlight.is_compatible("pwm-backlight"):
            switch_names = ("enable-gpios", "enable-gpio")
            rewritten["power-supply"], lines = self._map_supply(backlight, "power-supply")
            levels = backlight.cells("brightness-levels") or [0]
            rewritten["pwms"], line = self.wiring.pwm(backlight, "dimmer", levels[0] > levels[-1])
            lines = [line, *lines]
        elif backlight.is_compatible("gpio-backlight"):
            switch_names = ("gpios", "gpio")
            lines = []
        else:
            self._replace("backlight", backlight, stand_in("backlight", backlight),
                          ", with its properties and supplies: by a backlight that obeys at once")
            self.wiring.connect("light", [self.wiring.stand_in_line(backlight, "light")])
            return

        # Like the kernel, use the first of the two spellings that the node has.
        for name in switch_names:
            if backlight.number(name):
                rewritten[name], line = self.wiring.gpio(backlight, name)
                lines = [line, *lines]
                break
        self.wiring.connect("light", lines)
        self._keep("backlight", backlight, rewritten)

    def _copy_graph(self, node: dtb.Node, links: list[_Link]) -> Node:
        """Return a copy of the panel's "ports" or of a node in it, and add its links to `links`."""
        rewritten: Node = {"reg": _optional_dts_value(node, "reg")}
        for name, child in node.children.items():
            if not child.number("remote-endpoint"):
                rewritten[_checked_name(node, name)] = self._copy_graph(child, links)
                continue
            far = _far_end(child)
            label = f"{self.instance.name}_link{len(links)}"
            # If the user's link points only one way, so does the copy.
            back = f"<&{label}_in>" if graph.points_back(far, child) else None
            links.append((far, {f"{label}_out: endpoint": {"remote-endpoint": back}}))
            endpoint = self._copy(child, {"reg": _optional_dts_value(child, "reg"),
                                          "remote-endpoint": f"<&{label}_out>"})
            # The endpoint needs a label, so it gets a new key in place of its plain name.
            rewritten[name] = None
            rewritten[f"{label}_in: {_checked_name(node, name)}"] = endpoint
        return self._copy(node, rewritten)

    def _add_host(self, links: Sequence[_Link]) -> None:
        """Replace all that feeds the panel. Links from a disabled node get a disabled host."""
        for role, disabled in (("host", False), ("disabled_host", True)):
            chosen = [(far, port) for far, port in links
                      if bool(far.endpoint.disabled_by()) == disabled]
            if not chosen:
                continue
            ports: Node = {"#address-cells": "<1>", "#size-cells": "<0>"}
            for number, (_, port) in enumerate(chosen):
                ports[f"port@{number}"] = {"reg": f"<{number}>", **port}
            first_end, _ = chosen[0]
            self.instance.nodes[role] = stand_in("host", first_end.endpoint) | {"ports": ports}
        for transmitter in dict.fromkeys(far.device for far, _ in links):
            self.replaced.append(f"{_describe(transmitter)}, and all that feeds it: "
                                 "by the virtual host")

        # With a disabled node further up the path, no host would come up on the user's board.
        _, findings = video.follow(self.panel, self.instance.model)
        host = self.instance.nodes["host"]
        if host and any(finding.code is Code.DISABLED for finding in findings):
            host |= stand_in("driverless")
            self.replaced.append("The virtual host has no driver, since a node on your video path "
                                 "is disabled.")

    def _find_tcons(self, model: Datasheet) -> list[dtb.Node]:
        """Return the T-con nodes that point at this panel, with the enabled ones first."""
        found = [node for node in self.panel.root.walk() if node.target("panel") is self.panel
                 and any(name.endswith("-tcon") for name in node.strings("compatible"))]
        if found and not model.tcon:
            raise Failure(f"{found[0].path}: a {model.name} has no I2C interface")
        return sorted(found, key=lambda node: bool(node.disabled_by()))

    def _add_tcon(self, tcon: dtb.Node) -> None:
        assert self.instance.model.tcon and tcon.parent
        if "reg" not in tcon.properties:
            raise Failure(f"{tcon.path} has no reg, which is its I2C address")
        address = _dts_value(tcon, "reg")
        if not self.instance.model.tcon.address:
            address = f"<{self.instance.tcon_address}>"
            self.replaced.append(f"{tcon.below('reg')}: by {self.instance.tcon_address:#x}, "
                                 "since the datasheet has no address to hold it against")
        self._keep("tcon", tcon, {"panel": "<@panel>", "reg": address})
        self.instance.nodes["i2c"] = stand_in("i2c", tcon.parent)
        self.replaced.append(f"{_describe(tcon.parent)}: by a virtual I2C bus")

    def _add_hogs(self) -> None:
        chip = self.instance.nodes.get("gpio") or {}
        for number, (original, hog) in enumerate(self.wiring.hogs()):
            chip[f"hog{number}"] = hog
            self.kept.append(f"{original.path} (a hog on one of these lines)")
        self.instance.nodes["gpio"] = chip

    def _boot_picture_lines(self) -> list[Line]:
        """Return the lines that a bootloader activates in order to show a picture."""
        signals = ["vcc", "vbl", "pwm_duty", "blon", "light", "ld_en"]
        if "pwm_duty" in self.wiring.series:
            signals.append("sel")
        if "".join(self.panel.strings("data-mapping")).startswith("vesa"):
            signals.append("sellvds")
        return [line for signal in signals for line in self.wiring.series.get(signal, [])]

    def _boot_state(self) -> Node:
        """Return the properties of the instance's node that give the levels before Linux starts.

        Every line is inactive, unless the tree says that a regulator or the picture is on.
        """
        node: Node = {}
        if self.keeps_picture:
            lists = self.wiring.signal_lists(self._active_at_boot + self._boot_picture_lines())
            # E_PWM has no level: boot-duty sets it.
            lists["high"] = [name for name in ("lvds", *lists["high"]) if name != "pwm_duty"]
            node["boot-duty"] = "<100>"
            lists["low"] = [pin for pin in self.wiring.series
                            if pin in _PINS and pin != "err" and pin not in lists["high"]]
            if host := self.instance.nodes["host"]:
                host["keeps-video"] = ""
        else:
            lists = self.wiring.signal_lists(self._active_at_boot)
        return node | {name: strings(signals) for name, signals in lists.items()}

    def _report_providers(self) -> None:
        for provider, role in self.wiring.providers.items():
            kind = {"pwm": "PWM", "gpio": "GPIO chip"}.get(role, "disabled device")
            self.replaced.append(f"{_describe(provider)}: by a virtual {kind}")
            # The kernel names the device that the driver waits for, so use the user's name.
            if provider.disabled_by():
                self._assign_name(role, provider)
        self.left_out += self.wiring.left_out

    def _report_other_consumers(self) -> None:
        """Report the other users of each regulator that the panel needs to switch off."""
        switched = [regulator for regulator, lines in self._switches.items()
                    if lines and "regulator-always-on" not in regulator]
        for entry in references.in_tree(self.panel.root, "regulator"):
            if entry.provider in switched and entry.consumer not in self._roles:
                self.left_out.append(f"{entry.consumer.path}, which also uses "
                                     f"{entry.provider.path} and could keep it on")


def _model_of(node: dtb.Node) -> Datasheet | None:
    return next((model for model in DATASHEETS if node.is_compatible(model.compatible)), None)


def map_panels(root: dtb.Node, stated_active_low: Mapping[str, bool],
               earlier: Sequence[MappedPanel] = ()) -> list[MappedPanel]:
    """Map each enabled panel of a tree, or raise a Failure that says why that cannot be done.

    stated_active_low holds the polarities that the user has stated, by the end of a property's
    path. earlier holds the panels from other trees that will share the boot.
    """
    panels = [(node, model) for node in root.walk() if (model := _model_of(node))]
    if not panels:
        raise Failure("it has no node with one of this driver's compatibles; if you use an "
                      "overlay, apply it first")
    enabled = [(node, model) for node, model in panels if not node.disabled_by()]
    disabled = [_describe(node) for node, _ in panels if node.disabled_by()]
    if not enabled:
        raise Failure(f"its only panel is {disabled[0]}")

    taken_names = {name for panel in earlier for name in panel.instance.names.values()}
    mapped = [MappedPanel(node, model, number, taken_names, stated_active_low)
              for number, (node, model) in enumerate(enabled, start=len(earlier) + 1)]
    mapped[0].left_out += disabled
    return mapped
