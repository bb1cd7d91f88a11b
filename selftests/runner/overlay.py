# SPDX-License-Identifier: GPL-2.0
"""Puts a real board's panel node on the virtual board.

It reads one of dt-bindings/overlays/, and gives the panel the virtual board's wiring in place of
the real board's. panel_tv/board/mapping.py, by contrast, brings a compiled tree's wiring along.
"""

import re
from collections.abc import Iterator
from typing import Any

from panel_tv import datasheets
from panel_tv.board.instance import Node, PanelInstance, hostless_instance
from panel_tv.workstation import TOP, Failure

# A node, by its indentation, which the overlays keep to: (indent, name, what is in the braces).
_NODE = re.compile(r"^(\t*)(\S.*?) \{$((?s:.*?))^\1\};", re.MULTILINE)
_PROPERTY = re.compile(r"^\t\t([\w,#-]+)(?: = ([^;]*))?;", re.MULTILINE)
_WIRING = re.compile(r".*-gpios|.*-supply|backlight|pwms|pinctrl-.*")


def _nodes(text: str) -> Iterator[tuple[str, str]]:
    return ((name, body) for _, name, body in _NODE.findall(text))


class Overlay:
    def __init__(self, name: str) -> None:
        self._path = TOP / f"dt-bindings/overlays/{name}.dtso"
        self._text = re.sub(r" ?/\*.*?\*/", "", self._path.read_text(), flags=re.DOTALL)
        self._panel = self._added("panel-tv")

    def _added(self, word: str) -> str:
        """The node with this name or label, among those that the overlay adds to the root."""
        for name, body in _nodes(dict(_nodes(self._text)).get("&{/}", "")):
            if word in name.split(": "):
                return body
        raise Failure(f"{self._path.name} adds no {word} to the root")

    def timing(self) -> Node:
        return dict(re.findall(r"([\w-]+) = ([^;]*);", dict(_nodes(self._panel))["panel-timing"]))

    def instance(self, label: str, **options: Any) -> PanelInstance:
        """With the overlay's panel properties and pins, and its delays on VCC."""
        found = dict(_PROPERTY.findall(self._panel))
        model = datasheets.find(found["compatible"].strip('"'))
        panel: Node = {name: value for name, value in found.items() if not _WIRING.fullmatch(name)}
        rail = _PROPERTY.findall(self._added(found["power-supply"].strip("<&>")))
        vcc: Node = {name: value for name, value in rail if name.endswith("-delay-us")}
        pins = [pin for pin in model.pins if pin.replace("_", "-") + "-gpios" in found]
        instance = hostless_instance(label, model, panel, [*pins, "i2c"], **options)
        instance.nodes["vcc"] = vcc
        return instance

    def applied_to(self, base: str, instance: PanelInstance) -> str:
        """The base, the panel's child nodes, and the changes to each label that the base has."""
        children = "".join(f"{name} {{{body}}};\n" for name, body in _nodes(self._panel))
        labels = {f"&{label}" for label in re.findall(r"(\w+): ", base)}
        changes = [(name, body) for name, body in _nodes(self._text) if name in labels]
        return base + "".join(f"{name} {{{body}}};\n" for name, body in
                              [(f"tv_panel: &{instance.name}_panel_node", children), *changes])
