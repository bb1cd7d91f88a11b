# SPDX-License-Identifier: GPL-2.0
"""Maps the panels of a user's compiled device tree onto panel instances of the virtual board.

The panel, its T-con (timing controller), its fixed regulators and its backlight keep their names
and properties. Whatever points at the SoC is rewritten to point at a virtual device. Each change
is recorded for the report, as kept, replaced or left out. docs/try.md lists the rules.

A node or a line that several panels share goes into the instance of the first, and the others
point at it there. All the panels of one tree also share one display host.
"""

import re
from collections.abc import Mapping, Sequence

from panel_tv.datasheets import DATASHEETS, Datasheet
from panel_tv.devicetree import dtb, graph, references, video
from panel_tv.devicetree.finding import Code
from panel_tv.workstation import Failure

from .copies import NodeCopies, checked_name, describe, dts_value, optional_dts_value
from .dts import strings, virtual_device
from .instance import Node, hostless_instance
from .supplies import Rail, Supplies
from .wiring import Line, Wiring, reference, stand_in

# This is VB_MAX_OUTPUTS of virtual-board/module/host.h.
MAX_PANELS = 8
# The pins of all the models.
_PINS = {pin for model in DATASHEETS for pin in model.all_pins}
_GPIO_PROPERTY = re.compile(r"(.*)-gpios?")
# Users' programs also find these models in the virtual board's debugfs under a short name.
# A new model needs none.
_ALIASES = {"V570H1-L02": "v570", "V546HK3-PS5": "v546", "V650HP1-PS6": "v650",
            "V500DK1-LS1": "v500", "V580DK1-PS1": "v580"}

# One LVDS link: its far end in the user's tree, and the virtual host's port that replaces that.
_Link = tuple[graph.End, Node]


def _far_end(endpoint: dtb.Node) -> graph.End:
    end = graph.far_end(endpoint)
    if not end:
        raise Failure(f"{endpoint.below('remote-endpoint')} points at no endpoint of a port")
    return end


class MappedPanel:
    """One of the user's panels on the virtual board.

    `copies` says what became of the user's nodes, `wiring` holds the circuit, and `rails` has the
    supplies "vcc" and "vbl". `instance` is ready to boot once map_panels() has returned.
    """

    def __init__(self, panel: dtb.Node, model: Datasheet, earlier: Sequence["MappedPanel"],
                 stated_active_low: Mapping[str, bool]) -> None:
        """earlier holds the panels of the boot that have already been mapped."""
        self.panel = panel
        self.keeps_picture = "innolux,keep-boot-picture" in panel
        self.rails: dict[str, Rail] = {}
        self._earlier = list(earlier)
        self._suffix = f"_{len(earlier) + 1}" if earlier else ""

        tcons = self._find_tcons(model)
        self.instance = hostless_instance(model.identifier + self._suffix, model, {},
                                          ["i2c"] if tcons else [], backlight="none")
        # The user's own regulators take the place of the instance's usual one.
        self.instance.nodes["vcc"] = None
        self.wiring: Wiring = Wiring(self.instance, stated_active_low,
                                     [other.wiring for other in earlier])
        taken_names = {name for other in earlier for name in other.instance.names.values()}
        self.copies: NodeCopies = NodeCopies(self.instance, self.wiring, taken_names)
        self.supplies: Supplies = Supplies(self.copies, self.wiring,
                                           [other.supplies for other in earlier])

        self._add_panel()
        if tcons:
            self._add_tcon(tcons[0])
        self.copies.left_out += [f"{tcon.path}: a second T-con for one panel" for tcon in tcons[1:]]
        self._add_hogs()
        self._report_providers()

    @property
    def device(self) -> str:
        """The name of the panel's device in the guest's sysfs."""
        return self.instance.names["panel"]

    def _add_panel(self) -> None:
        panel = self.panel
        # An instance has these by default, which would hide that the user's node lacks them.
        rewritten: Node = {name: None for name in ("data-mapping", "ports") if name not in panel}
        vcc = self.rails["vcc"] = self.supplies.map(panel, "power-supply")
        vbl = self.supplies.map(panel, "vbl-supply")
        rewritten |= {"power-supply": vcc.value, "vbl-supply": vbl.value}
        vcc_switches = vcc.switches
        if panel.number("vbl-supply"):
            self.rails["vbl"] = vbl
            self.wiring.connect("vbl", vbl.switches)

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
            rewritten["backlight"] = self._map_backlight(reference(panel, "backlight").provider)

        links: list[_Link] = []
        # "ports" comes first, because the virtual host finds the panel through its first link.
        for name in ("ports", "port"):
            if name in panel.children:
                rewritten[name] = self._copy_graph(panel.children[name], links)
        self._add_host(links)
        self.copies.keep("panel", panel, rewritten)

    def _map_backlight(self, backlight: dtb.Node) -> str:
        """Return the new value of the panel's "backlight" property."""
        for other in self._earlier:
            if other.copies.roles.get(backlight) == "backlight":
                self.copies.shared.append(describe(backlight))
                self.wiring.connect("light", other.wiring.series["light"])
                return f"<{other.instance.reference('backlight')}>"
        self._add_backlight(backlight)
        return "<@backlight>"

    def _add_backlight(self, backlight: dtb.Node) -> None:
        """Map an external backlight. The signal "light" is high while it shines."""
        rewritten: Node = {}
        if backlight.is_compatible("pwm-backlight"):
            switch_names = ("enable-gpios", "enable-gpio")
            supply = self.supplies.map(backlight, "power-supply")
            rewritten["power-supply"] = supply.value
            levels = backlight.cells("brightness-levels") or [0]
            rewritten["pwms"], line = self.wiring.pwm(backlight, "dimmer", levels[0] > levels[-1])
            lines = [line, *supply.switches]
        elif backlight.is_compatible("gpio-backlight"):
            switch_names = ("gpios", "gpio")
            lines = []
        else:
            self.copies.replace("backlight", backlight, stand_in("backlight", backlight),
                                ", with its properties and supplies: by a backlight that obeys at "
                                "once")
            self.wiring.connect("light", [self.wiring.stand_in_line(backlight, "light")])
            return

        # Like the kernel, use the first of the two spellings that the node has.
        for name in switch_names:
            if backlight.number(name):
                rewritten[name], line = self.wiring.gpio(backlight, name)
                lines = [line, *lines]
                break
        self.wiring.connect("light", lines)
        self.copies.keep("backlight", backlight, rewritten)

    def _copy_graph(self, node: dtb.Node, links: list[_Link]) -> Node:
        """Return a copy of the panel's "ports" or of a node in it, and add its links to `links`."""
        rewritten: Node = {"reg": optional_dts_value(node, "reg")}
        for name, child in node.children.items():
            if not child.number("remote-endpoint"):
                rewritten[checked_name(node, name)] = self._copy_graph(child, links)
                continue
            far = _far_end(child)
            label = f"{self.instance.name}_link{len(links)}"
            # If the user's link points only one way, so does the copy.
            back = f"<&{label}_in>" if graph.points_back(far, child) else None
            links.append((far, {f"{label}_out: endpoint": {"remote-endpoint": back}}))
            endpoint = self.copies.copy(child, {"reg": optional_dts_value(child, "reg"),
                                                "remote-endpoint": f"<&{label}_out>"})
            # The endpoint needs a label, so it gets a new key in place of its plain name.
            rewritten[name] = None
            rewritten[f"{label}_in: {checked_name(node, name)}"] = endpoint
        return self.copies.copy(node, rewritten)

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
            self.copies.replaced.append(f"{describe(transmitter)}, and all that feeds it: "
                                        "by the virtual host")

        # With a disabled node further up the path, no host would come up on the user's board.
        _, findings = video.follow(self.panel, self.instance.model)
        host = self.instance.nodes["host"]
        if host and any(finding.code is Code.DISABLED for finding in findings):
            host |= stand_in("driverless")
            self.copies.replaced.append("The virtual host has no driver, since a node on your "
                                        "video path is disabled.")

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
        address = dts_value(tcon, "reg")
        if not self.instance.model.tcon.address:
            address = f"<{self.instance.tcon_address}>"
            self.copies.replaced.append(f"{tcon.below('reg')}: by {self.instance.tcon_address:#x}, "
                                        "since the datasheet has no address to hold it against")
        self.copies.keep("tcon", tcon, {"panel": "<@panel>", "reg": address})
        self.instance.nodes["i2c"] = stand_in("i2c", tcon.parent)
        self.copies.replaced.append(f"{describe(tcon.parent)}: by a virtual I2C bus")

    def _add_hogs(self) -> None:
        chip = self.instance.nodes.get("gpio") or {}
        for number, (original, hog) in enumerate(self.wiring.hogs()):
            chip[f"hog{number}"] = hog
            self.copies.kept.append(f"{original.path} (a hog on one of these lines)")
        self.instance.nodes["gpio"] = chip

    def lines_active_at_boot(self) -> list[Line]:
        """Return the lines that a bootloader activates, for a regulator or to show a picture."""
        if not self.keeps_picture:
            return self.supplies.active_at_boot
        signals = ["vcc", "vbl", "pwm_duty", "blon", "light", "ld_en"]
        if "pwm_duty" in self.wiring.series:
            signals.append("sel")
        if "".join(self.panel.strings("data-mapping")).startswith("vesa"):
            signals.append("sellvds")
        return [*self.supplies.active_at_boot,
                *(line for signal in signals for line in self.wiring.series.get(signal, []))]

    def add_instance_node(self, active_at_boot: Sequence[Line]) -> None:
        """Describe the connector and its levels before Linux starts; see module/instance.c."""
        node: Node = {}
        lists = self.wiring.signal_lists(active_at_boot)
        if self.keeps_picture:
            # E_PWM has no level: boot-duty sets it.
            lists["high"] = [name for name in ("lvds", *lists["high"]) if name != "pwm_duty"]
            node["boot-duty"] = "<100>"
            lists["low"] = [pin for pin in self.wiring.series
                            if pin in _PINS and pin != "err" and pin not in lists["high"]]
        node |= {name: strings(signals) for name, signals in lists.items()}
        if comparators := self.supplies.comparators:
            node["interrupt-names"] = strings(list(comparators))
            node["interrupts"] = ", ".join(comparators.values())
        if alias := _ALIASES.get(self.instance.model.name):
            node["alias"] = f'"{alias}{self._suffix}"'
        self.instance.nodes["instance"] = node

    def _report_providers(self) -> None:
        for provider, role in self.wiring.providers.items():
            kind = {"pwm": "PWM", "gpio": "GPIO chip"}.get(role, "disabled device")
            self.copies.replaced.append(f"{describe(provider)}: by a virtual {kind}")
            # The kernel names the device that the driver waits for, so use the user's name.
            if provider.disabled_by():
                self.copies.assign_name(role, provider)
        self.copies.left_out += self.wiring.left_out


def _report_other_consumers(panels: Sequence[MappedPanel]) -> None:
    """Report the users of each regulator that a panel switches off, if they are not mapped."""
    mapped = {node for panel in panels for node in panel.copies.roles}
    for panel in panels:
        switched = [regulator for regulator, rail in panel.supplies.rails.items()
                    if rail.switches and "regulator-always-on" not in regulator]
        for entry in references.in_tree(panel.panel.root, "regulator"):
            if entry.provider in switched and entry.consumer not in mapped:
                panel.copies.left_out.append(f"{entry.consumer.path}, which also uses "
                                             f"{entry.provider.path} and could keep it on")


def _join_hosts(panels: Sequence[MappedPanel]) -> None:
    """Let the first panel's display host drive all the panels, so that one DRM card has them."""
    working = virtual_device("host")["compatible"]
    hosts = [(panel, host) for panel in panels
             if (host := panel.instance.nodes["host"]) and host["compatible"] == working]
    if not hosts:
        return
    (_, first), *others = hosts
    if any(panel.keeps_picture for panel, _ in hosts):
        first["keeps-video"] = ""
    for _, host in others:
        host |= virtual_device("driverless")
    first["more-outputs"] = ", ".join(f"<{panel.instance.reference('host')}>"
                                      for panel, _ in others) or None


def _model_of(node: dtb.Node) -> Datasheet | None:
    """Like Linux, go by the node's first compatible that the driver knows."""
    models = {model.compatible: model for model in DATASHEETS}
    return next((models[name] for name in node.strings("compatible") if name in models), None)


def map_panels(root: dtb.Node, stated_active_low: Mapping[str, bool],
               earlier: Sequence[MappedPanel] = ()) -> list[MappedPanel]:
    """Map each enabled panel of a tree, or raise a Failure that says why that cannot be done.

    stated_active_low holds the polarities that the user has stated, by the end of a property's
    path. earlier holds the panels from other trees that will share the boot.
    """
    panels = [(node, model) for node in root.walk() if (model := _model_of(node))]
    if not panels:
        raise Failure("it has no node with one of this driver's compatibles; if you use an "
                      "overlay, name it after the base tree")
    enabled = [(node, model) for node, model in panels if not node.disabled_by()]
    disabled = [describe(node) for node, _ in panels if node.disabled_by()]
    if not enabled:
        raise Failure(f"its only panel is {disabled[0]}")
    if len(enabled) > MAX_PANELS:
        raise Failure(f"it has {len(enabled)} panels, and the virtual board takes {MAX_PANELS}")

    mapped: list[MappedPanel] = []
    for node, model in enabled:
        mapped.append(MappedPanel(node, model, [*earlier, *mapped], stated_active_low))
    active_at_boot = [line for panel in mapped for line in panel.lines_active_at_boot()]
    for panel in mapped:
        panel.add_instance_node(active_at_boot)
    _join_hosts(mapped)
    _report_other_consumers(mapped)
    mapped[0].copies.left_out += disabled
    return mapped
